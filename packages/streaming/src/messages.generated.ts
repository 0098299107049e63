// Generated from schemas/ by `npm run generate`. Do not edit.
import type { Decimal, IsoDate } from "@laspeyres/market";

/** What one source says about one corporate action. */
export interface Announcement {
  readonly exDate: IsoDate;
  readonly id: string;
  readonly type: string;
  readonly amount?: Decimal;
  readonly currency?: string;
  readonly new?: Decimal;
  readonly held?: Decimal;
  readonly price?: Decimal;
  readonly otherId?: string;
  readonly franked?: Decimal;
  readonly conduit?: Decimal;
  readonly actionId?: string;
  readonly announced?: IsoDate;
  readonly status?: string;
  readonly source?: string;
  /** The file and line that it came from. */
  readonly place?: string;
}

/** Each source's latest word on one action. */
export interface ActionState {
  readonly testimony: readonly Announcement[];
}

export interface ActionUpdate {
  readonly key: string;
  /** `confirmed`, `cancelled` or `disputed`. */
  readonly status: string;
  readonly announcement: Announcement;
}

/** Corporate actions whose terms or standing changed. */
export interface ActionUpdates {
  /** Every announcement before this offset has been dealt with. */
  readonly announcementsRead: number;
  readonly updates: readonly ActionUpdate[];
}

export interface BasketSeries {
  readonly id: string;
  readonly return: string;
  readonly currency: string;
  readonly divisor?: Decimal;
}

export interface Constituent {
  readonly id: string;
  readonly currency: string;
  readonly indexShares: Decimal;
  /** The last close as adjusted, one for each series. */
  readonly prices: readonly Decimal[];
}

/** An index as it stands. */
export interface Basket {
  readonly index: string;
  readonly name: string;
  readonly date?: IsoDate;
  /** Why it is not being calculated. */
  readonly held?: string;
  readonly series: readonly BasketSeries[];
  readonly constituents: readonly Constituent[];
}

export interface InputPosition {
  readonly topic: string;
  readonly partition: number;
  /** Reading from here to `next` rebuilds what was known of this input. */
  readonly from: number;
  /** The first offset that was not used. */
  readonly next: number;
}

/** Where a shard of a service resumes. */
export interface Checkpoint {
  readonly timeMs?: number;
  readonly inputs: readonly InputPosition[];
}

/** One series at one close. */
export interface Close {
  readonly index: string;
  readonly series: string;
  readonly date: IsoDate;
  /** When it was calculated. */
  readonly timeMs: number;
  /** Decimal text, exactly as published. */
  readonly level: string;
  readonly divisor: Decimal;
  /** `official`, `fallback` when a close or fix never came, or `loaded` from a backtest. */
  readonly status: string;
}

export interface FixSamples {
  readonly base: string;
  readonly quote: string;
  readonly source: string;
  readonly bids: readonly Decimal[];
  readonly asks: readonly Decimal[];
}

export interface Spot {
  readonly base: string;
  readonly quote: string;
  readonly source: string;
  readonly timeMs: number;
  readonly bid: Decimal;
  readonly ask: Decimal;
}

export interface FixerState {
  readonly fixedThrough?: IsoDate;
  readonly samples: readonly FixSamples[];
  /** The newest of each source. */
  readonly spots: readonly Spot[];
}

/** The newest currency quotes of one slice of time. */
export interface FxFrame {
  readonly timeMs: number;
  readonly spots: readonly Spot[];
}

export interface Fixing {
  readonly date: IsoDate;
  readonly base: string;
  readonly quote: string;
  readonly rate: Decimal;
  /** `supplied`, `computed` from quotes, or `carried` from an earlier day. */
  readonly source: string;
}

/** The spot rates and fixes that changed. Inverses and crosses follow from them. */
export interface FxRates {
  readonly timeMs: number;
  /** It holds every spot rate and the recent fixes. */
  readonly full: boolean;
  readonly spots: readonly Spot[];
  readonly fixes: readonly Fixing[];
}

/** Every member of a basket has shares, or every one a weight. */
export interface Member {
  readonly id: string;
  readonly shares?: Decimal;
  readonly freeFloat?: Decimal;
  readonly capFactor?: Decimal;
  readonly weight?: Decimal;
}

export interface SuppliedComposition {
  readonly date: IsoDate;
  readonly members: readonly Member[];
}

export interface Holding {
  readonly id: string;
  readonly currency: string;
  readonly shares: Decimal;
  readonly freeFloat: Decimal;
  readonly capFactor: Decimal;
  /** Adjusted, one for each series. */
  readonly prices: readonly Decimal[];
  readonly pricedFrom: IsoDate;
  readonly cash?: readonly Decimal[];
  readonly indicativePrice?: Decimal;
}

export interface AppliedRate {
  readonly from: string;
  readonly to: string;
  readonly rate: Decimal;
}

/** An index at a close. */
export interface ClosedDay {
  readonly date: IsoDate;
  readonly holdings: readonly Holding[];
  readonly divisors: readonly Decimal[];
  readonly rates: readonly AppliedRate[];
}

/** An index, and where its calculation starts. */
export interface IndexDefinition {
  readonly id: string;
  /** As JSON. */
  readonly rulebook: string;
  readonly compositions: readonly SuppliedComposition[];
  /** Its last close so far. Without one it launches on its base date. */
  readonly start?: ClosedDay;
  /** It waits until the announcements before this offset are dealt with. */
  readonly announcementsWritten: number;
  /** No other index is to be put on its shard. */
  readonly ownShard: boolean;
}

/** An index after its roll. */
export interface OpenDay {
  readonly date: IsoDate;
  readonly holdings: readonly Holding[];
  readonly divisors: readonly Decimal[];
}

export interface JournalEntry {
  readonly date: IsoDate;
  readonly series: string;
  readonly id: string;
  readonly event: string;
  readonly marketValueChange: Decimal;
  readonly divisorBefore: Decimal;
  readonly divisorAfter: Decimal;
}

/** What a calculator keeps of one index. */
export interface IndexState {
  readonly closed?: ClosedDay;
  readonly open?: OpenDay;
  /** Of the roll into the open day. */
  readonly journal: readonly JournalEntry[];
  readonly held?: string;
}

/** The roll of one index into one day. A later record for the same day replaces it. */
export interface Journal {
  readonly index: string;
  readonly date: IsoDate;
  readonly entries: readonly JournalEntry[];
}

export interface Level {
  readonly series: string;
  /** Decimal text, exactly as published. */
  readonly level: string;
  /** `live`, `stale`, `delayed` or `late`. */
  readonly status: string;
}

/** Up to 1,000 levels of one tick. */
export interface Levels {
  readonly timeMs: number;
  readonly levels: readonly Level[];
}

export interface Disruption {
  readonly exchange: string;
  /** `silent`: no price has come from an exchange that is open. */
  readonly kind: string;
  readonly sinceMs: number;
  /** The exchange's local date. */
  readonly date: IsoDate;
}

/** Every disruption in force. */
export interface MarketStatus {
  readonly timeMs: number;
  readonly disruptions: readonly Disruption[];
}

/** A trade, two-sided quote or official close that passed every check. */
export interface Observation {
  readonly id: string;
  readonly kind: "trade" | "quote" | "close";
  readonly timeMs: number;
  /** The exchange's local date. */
  readonly date: IsoDate;
  /** Plain decimal text. */
  readonly price?: string;
  readonly bid?: string;
  readonly ask?: string;
}

/** Prices that were accepted but are in no frame yet. */
export interface NormalizerState {
  readonly pending: readonly Observation[];
  readonly pendingSpots: readonly Spot[];
}

/** Something that a person should know. */
export interface Notice {
  readonly timeMs: number;
  readonly service: string;
  readonly kind: string;
  /** The index, instrument, exchange or currency pair. */
  readonly subject: string;
  readonly message: string;
  /** The trading day that it concerns. */
  readonly date?: IsoDate;
}

/** The prices that changed in one slice of time. */
export interface PriceFrame {
  /** The end of the slice. */
  readonly timeMs: number;
  /** It holds every price known, not only the changes. */
  readonly full: boolean;
  /** From 0; a large frame spans several records. */
  readonly part: number;
  readonly parts: number;
  readonly observations: readonly Observation[];
}

export interface FeedQuote {
  readonly id: string;
  readonly kind: "trade" | "quote" | "close" | "other";
  readonly timeMs: number;
  /** Plain decimal text, in the instrument's currency. */
  readonly price?: string;
  readonly bid?: string;
  readonly ask?: string;
  /** Any sale condition keeps a trade from setting the price. */
  readonly condition?: string;
}

export interface FeedFxQuote {
  readonly base: string;
  readonly quote: string;
  readonly timeMs: number;
  readonly bid?: string;
  readonly ask?: string;
  /** The feed's name when empty. */
  readonly source?: string;
}

/** What a feed sent. An empty batch only moves the clock. */
export interface QuoteBatch {
  readonly feed: string;
  /** When the batch was received; no quote in it counts before then. */
  readonly timeMs: number;
  readonly quotes: readonly FeedQuote[];
  readonly fxQuotes: readonly FeedFxQuote[];
}

export interface Instrument {
  readonly id: string;
  readonly currency: string;
  readonly exchange: string;
  readonly type: "common" | "adr" | "gdr" | "preferred" | "lp" | "bond";
  readonly name?: string;
  readonly issuer?: string;
  readonly country?: string;
  readonly listed?: IsoDate;
  readonly origin?: "ipo" | "spin_off" | "spac";
}

export interface CalendarExtension {
  readonly exchange: string;
  readonly like?: string;
  readonly through?: IsoDate;
}

export interface Closure {
  readonly exchange: string;
  readonly date: IsoDate;
  /** The local time of an early close. */
  readonly close?: string;
}

export interface WithholdingRate {
  readonly country: string;
  readonly rate: Decimal;
  readonly from?: IsoDate;
}

/** Each row replaces an earlier one with the same key. */
export interface ReferenceUpdate {
  readonly instruments: readonly Instrument[];
  readonly extensions: readonly CalendarExtension[];
  readonly closures: readonly Closure[];
  readonly withholding: readonly WithholdingRate[];
}

export interface Rejection {
  readonly feed: string;
  readonly timeMs: number;
  readonly id: string;
  /** A short code. */
  readonly reason: string;
  readonly detail: string;
}

/** Quotes that set no price. */
export interface RejectedQuotes {
  readonly rejections: readonly Rejection[];
}

/** A record that a service could not use. */
export interface RejectedRecord {
  readonly service: string;
  readonly topic: string;
  readonly partition: number;
  readonly offset: number;
  readonly reason: string;
  /** Its first 64 KiB. */
  readonly value: Buffer;
}

export interface SuppliedClose {
  readonly id: string;
  readonly date: IsoDate;
  readonly close: Decimal;
}

/** Official closes from an operator. They win over a feed's. */
export interface SuppliedCloses {
  /** These count only where a feed has sent none by the deadline. */
  readonly standby: boolean;
  readonly closes: readonly SuppliedClose[];
}

export interface SuppliedFix {
  readonly date: IsoDate;
  readonly base: string;
  readonly quote: string;
  readonly rate: Decimal;
}

/** Fixes from an operator. They win over computed ones. */
export interface SuppliedFixes {
  readonly fixes: readonly SuppliedFix[];
}

/** What a shard had read when it calculated a tick. */
export interface Tick {
  readonly timeMs: number;
  readonly levelCount: number;
  readonly inputs: readonly InputPosition[];
  /** The topics that it stopped waiting for. */
  readonly overdue: readonly string[];
}

export interface Messages {
  ActionState: ActionState;
  ActionUpdates: ActionUpdates;
  Announcement: Announcement;
  Basket: Basket;
  Checkpoint: Checkpoint;
  Close: Close;
  FixerState: FixerState;
  FxFrame: FxFrame;
  FxRates: FxRates;
  IndexDefinition: IndexDefinition;
  IndexState: IndexState;
  Journal: Journal;
  Levels: Levels;
  MarketStatus: MarketStatus;
  NormalizerState: NormalizerState;
  Notice: Notice;
  PriceFrame: PriceFrame;
  QuoteBatch: QuoteBatch;
  ReferenceUpdate: ReferenceUpdate;
  RejectedQuotes: RejectedQuotes;
  RejectedRecord: RejectedRecord;
  SuppliedCloses: SuppliedCloses;
  SuppliedFixes: SuppliedFixes;
  Tick: Tick;
}

export const SCHEMAS: Readonly<Record<keyof Messages, string>> = {
  ActionState:
    '{"type":"record","namespace":"laspeyres","name":"ActionState","doc":"Each source\'s latest word on one action.","fields":[{"name":"testimony","type":{"type":"array","items":{"type":"record","name":"Announcement","doc":"What one source says about one corporate action.","fields":[{"name":"exDate","type":{"type":"int","logicalType":"date"}},{"name":"id","type":"string"},{"name":"type","type":"string"},{"name":"amount","type":["null",{"type":"string","logicalType":"decimal-text"}],"default":null},{"name":"currency","type":["null","string"],"default":null},{"name":"new","type":["null",{"type":"string","logicalType":"decimal-text"}],"default":null},{"name":"held","type":["null",{"type":"string","logicalType":"decimal-text"}],"default":null},{"name":"price","type":["null",{"type":"string","logicalType":"decimal-text"}],"default":null},{"name":"otherId","type":["null","string"],"default":null},{"name":"franked","type":["null",{"type":"string","logicalType":"decimal-text"}],"default":null},{"name":"conduit","type":["null",{"type":"string","logicalType":"decimal-text"}],"default":null},{"name":"actionId","type":["null","string"],"default":null},{"name":"announced","type":["null",{"type":"int","logicalType":"date"}],"default":null},{"name":"status","type":["null","string"],"default":null},{"name":"source","type":["null","string"],"default":null},{"name":"place","type":["null","string"],"default":null,"doc":"The file and line that it came from."}]}}}]}',
  ActionUpdates:
    '{"type":"record","namespace":"laspeyres","name":"ActionUpdates","doc":"Corporate actions whose terms or standing changed.","fields":[{"name":"announcementsRead","type":"long","doc":"Every announcement before this offset has been dealt with."},{"name":"updates","type":{"type":"array","items":{"type":"record","name":"ActionUpdate","fields":[{"name":"key","type":"string"},{"name":"status","type":"string","doc":"`confirmed`, `cancelled` or `disputed`."},{"name":"announcement","type":{"type":"record","name":"Announcement","doc":"What one source says about one corporate action.","fields":[{"name":"exDate","type":{"type":"int","logicalType":"date"}},{"name":"id","type":"string"},{"name":"type","type":"string"},{"name":"amount","type":["null",{"type":"string","logicalType":"decimal-text"}],"default":null},{"name":"currency","type":["null","string"],"default":null},{"name":"new","type":["null",{"type":"string","logicalType":"decimal-text"}],"default":null},{"name":"held","type":["null",{"type":"string","logicalType":"decimal-text"}],"default":null},{"name":"price","type":["null",{"type":"string","logicalType":"decimal-text"}],"default":null},{"name":"otherId","type":["null","string"],"default":null},{"name":"franked","type":["null",{"type":"string","logicalType":"decimal-text"}],"default":null},{"name":"conduit","type":["null",{"type":"string","logicalType":"decimal-text"}],"default":null},{"name":"actionId","type":["null","string"],"default":null},{"name":"announced","type":["null",{"type":"int","logicalType":"date"}],"default":null},{"name":"status","type":["null","string"],"default":null},{"name":"source","type":["null","string"],"default":null},{"name":"place","type":["null","string"],"default":null,"doc":"The file and line that it came from."}]}}]}}}]}',
  Announcement:
    '{"type":"record","namespace":"laspeyres","name":"Announcement","doc":"What one source says about one corporate action.","fields":[{"name":"exDate","type":{"type":"int","logicalType":"date"}},{"name":"id","type":"string"},{"name":"type","type":"string"},{"name":"amount","type":["null",{"type":"string","logicalType":"decimal-text"}],"default":null},{"name":"currency","type":["null","string"],"default":null},{"name":"new","type":["null",{"type":"string","logicalType":"decimal-text"}],"default":null},{"name":"held","type":["null",{"type":"string","logicalType":"decimal-text"}],"default":null},{"name":"price","type":["null",{"type":"string","logicalType":"decimal-text"}],"default":null},{"name":"otherId","type":["null","string"],"default":null},{"name":"franked","type":["null",{"type":"string","logicalType":"decimal-text"}],"default":null},{"name":"conduit","type":["null",{"type":"string","logicalType":"decimal-text"}],"default":null},{"name":"actionId","type":["null","string"],"default":null},{"name":"announced","type":["null",{"type":"int","logicalType":"date"}],"default":null},{"name":"status","type":["null","string"],"default":null},{"name":"source","type":["null","string"],"default":null},{"name":"place","type":["null","string"],"default":null,"doc":"The file and line that it came from."}]}',
  Basket:
    '{"type":"record","namespace":"laspeyres","name":"Basket","doc":"An index as it stands.","fields":[{"name":"index","type":"string"},{"name":"name","type":"string"},{"name":"date","type":["null",{"type":"int","logicalType":"date"}],"default":null},{"name":"held","type":["null","string"],"default":null,"doc":"Why it is not being calculated."},{"name":"series","type":{"type":"array","items":{"type":"record","name":"BasketSeries","fields":[{"name":"id","type":"string"},{"name":"return","type":"string"},{"name":"currency","type":"string"},{"name":"divisor","type":["null",{"type":"string","logicalType":"decimal-text"}],"default":null}]}}},{"name":"constituents","type":{"type":"array","items":{"type":"record","name":"Constituent","fields":[{"name":"id","type":"string"},{"name":"currency","type":"string"},{"name":"indexShares","type":{"type":"string","logicalType":"decimal-text"}},{"name":"prices","type":{"type":"array","items":{"type":"string","logicalType":"decimal-text"}},"doc":"The last close as adjusted, one for each series."}]}}}]}',
  Checkpoint:
    '{"type":"record","namespace":"laspeyres","name":"Checkpoint","doc":"Where a shard of a service resumes.","fields":[{"name":"timeMs","type":["null",{"type":"long","logicalType":"timestamp-millis"}],"default":null},{"name":"inputs","type":{"type":"array","items":{"type":"record","name":"InputPosition","fields":[{"name":"topic","type":"string"},{"name":"partition","type":"int"},{"name":"from","type":"long","doc":"Reading from here to `next` rebuilds what was known of this input."},{"name":"next","type":"long","doc":"The first offset that was not used."}]}}}]}',
  Close:
    '{"type":"record","namespace":"laspeyres","name":"Close","doc":"One series at one close.","fields":[{"name":"index","type":"string"},{"name":"series","type":"string"},{"name":"date","type":{"type":"int","logicalType":"date"}},{"name":"timeMs","type":{"type":"long","logicalType":"timestamp-millis"},"doc":"When it was calculated."},{"name":"level","type":"string","doc":"Decimal text, exactly as published."},{"name":"divisor","type":{"type":"string","logicalType":"decimal-text"}},{"name":"status","type":"string","doc":"`official`, `fallback` when a close or fix never came, or `loaded` from a backtest."}]}',
  FixerState:
    '{"type":"record","namespace":"laspeyres","name":"FixerState","fields":[{"name":"fixedThrough","type":["null",{"type":"int","logicalType":"date"}],"default":null},{"name":"samples","type":{"type":"array","items":{"type":"record","name":"FixSamples","fields":[{"name":"base","type":"string"},{"name":"quote","type":"string"},{"name":"source","type":"string"},{"name":"bids","type":{"type":"array","items":{"type":"string","logicalType":"decimal-text"}}},{"name":"asks","type":{"type":"array","items":{"type":"string","logicalType":"decimal-text"}}}]}}},{"name":"spots","type":{"type":"array","items":{"type":"record","name":"Spot","fields":[{"name":"base","type":"string"},{"name":"quote","type":"string"},{"name":"source","type":"string"},{"name":"timeMs","type":{"type":"long","logicalType":"timestamp-millis"}},{"name":"bid","type":{"type":"string","logicalType":"decimal-text"}},{"name":"ask","type":{"type":"string","logicalType":"decimal-text"}}]}},"doc":"The newest of each source."}]}',
  FxFrame:
    '{"type":"record","namespace":"laspeyres","name":"FxFrame","doc":"The newest currency quotes of one slice of time.","fields":[{"name":"timeMs","type":{"type":"long","logicalType":"timestamp-millis"}},{"name":"spots","type":{"type":"array","items":{"type":"record","name":"Spot","fields":[{"name":"base","type":"string"},{"name":"quote","type":"string"},{"name":"source","type":"string"},{"name":"timeMs","type":{"type":"long","logicalType":"timestamp-millis"}},{"name":"bid","type":{"type":"string","logicalType":"decimal-text"}},{"name":"ask","type":{"type":"string","logicalType":"decimal-text"}}]}}}]}',
  FxRates:
    '{"type":"record","namespace":"laspeyres","name":"FxRates","doc":"The spot rates and fixes that changed. Inverses and crosses follow from them.","fields":[{"name":"timeMs","type":{"type":"long","logicalType":"timestamp-millis"}},{"name":"full","type":"boolean","doc":"It holds every spot rate and the recent fixes."},{"name":"spots","type":{"type":"array","items":{"type":"record","name":"Spot","fields":[{"name":"base","type":"string"},{"name":"quote","type":"string"},{"name":"source","type":"string"},{"name":"timeMs","type":{"type":"long","logicalType":"timestamp-millis"}},{"name":"bid","type":{"type":"string","logicalType":"decimal-text"}},{"name":"ask","type":{"type":"string","logicalType":"decimal-text"}}]}}},{"name":"fixes","type":{"type":"array","items":{"type":"record","name":"Fixing","fields":[{"name":"date","type":{"type":"int","logicalType":"date"}},{"name":"base","type":"string"},{"name":"quote","type":"string"},{"name":"rate","type":{"type":"string","logicalType":"decimal-text"}},{"name":"source","type":"string","doc":"`supplied`, `computed` from quotes, or `carried` from an earlier day."}]}}}]}',
  IndexDefinition:
    '{"type":"record","namespace":"laspeyres","name":"IndexDefinition","doc":"An index, and where its calculation starts.","fields":[{"name":"id","type":"string"},{"name":"rulebook","type":"string","doc":"As JSON."},{"name":"compositions","type":{"type":"array","items":{"type":"record","name":"SuppliedComposition","fields":[{"name":"date","type":{"type":"int","logicalType":"date"}},{"name":"members","type":{"type":"array","items":{"type":"record","name":"Member","doc":"Every member of a basket has shares, or every one a weight.","fields":[{"name":"id","type":"string"},{"name":"shares","type":["null",{"type":"string","logicalType":"decimal-text"}],"default":null},{"name":"freeFloat","type":["null",{"type":"string","logicalType":"decimal-text"}],"default":null},{"name":"capFactor","type":["null",{"type":"string","logicalType":"decimal-text"}],"default":null},{"name":"weight","type":["null",{"type":"string","logicalType":"decimal-text"}],"default":null}]}}}]}}},{"name":"start","type":["null",{"type":"record","name":"ClosedDay","doc":"An index at a close.","fields":[{"name":"date","type":{"type":"int","logicalType":"date"}},{"name":"holdings","type":{"type":"array","items":{"type":"record","name":"Holding","fields":[{"name":"id","type":"string"},{"name":"currency","type":"string"},{"name":"shares","type":{"type":"string","logicalType":"decimal-text"}},{"name":"freeFloat","type":{"type":"string","logicalType":"decimal-text"}},{"name":"capFactor","type":{"type":"string","logicalType":"decimal-text"}},{"name":"prices","type":{"type":"array","items":{"type":"string","logicalType":"decimal-text"}},"doc":"Adjusted, one for each series."},{"name":"pricedFrom","type":{"type":"int","logicalType":"date"}},{"name":"cash","type":["null",{"type":"array","items":{"type":"string","logicalType":"decimal-text"}}],"default":null},{"name":"indicativePrice","type":["null",{"type":"string","logicalType":"decimal-text"}],"default":null}]}}},{"name":"divisors","type":{"type":"array","items":{"type":"string","logicalType":"decimal-text"}}},{"name":"rates","type":{"type":"array","items":{"type":"record","name":"AppliedRate","fields":[{"name":"from","type":"string"},{"name":"to","type":"string"},{"name":"rate","type":{"type":"string","logicalType":"decimal-text"}}]}}}]}],"default":null,"doc":"Its last close so far. Without one it launches on its base date."},{"name":"announcementsWritten","type":"long","doc":"It waits until the announcements before this offset are dealt with."},{"name":"ownShard","type":"boolean","default":false,"doc":"No other index is to be put on its shard."}]}',
  IndexState:
    '{"type":"record","namespace":"laspeyres","name":"IndexState","doc":"What a calculator keeps of one index.","fields":[{"name":"closed","type":["null",{"type":"record","name":"ClosedDay","doc":"An index at a close.","fields":[{"name":"date","type":{"type":"int","logicalType":"date"}},{"name":"holdings","type":{"type":"array","items":{"type":"record","name":"Holding","fields":[{"name":"id","type":"string"},{"name":"currency","type":"string"},{"name":"shares","type":{"type":"string","logicalType":"decimal-text"}},{"name":"freeFloat","type":{"type":"string","logicalType":"decimal-text"}},{"name":"capFactor","type":{"type":"string","logicalType":"decimal-text"}},{"name":"prices","type":{"type":"array","items":{"type":"string","logicalType":"decimal-text"}},"doc":"Adjusted, one for each series."},{"name":"pricedFrom","type":{"type":"int","logicalType":"date"}},{"name":"cash","type":["null",{"type":"array","items":{"type":"string","logicalType":"decimal-text"}}],"default":null},{"name":"indicativePrice","type":["null",{"type":"string","logicalType":"decimal-text"}],"default":null}]}}},{"name":"divisors","type":{"type":"array","items":{"type":"string","logicalType":"decimal-text"}}},{"name":"rates","type":{"type":"array","items":{"type":"record","name":"AppliedRate","fields":[{"name":"from","type":"string"},{"name":"to","type":"string"},{"name":"rate","type":{"type":"string","logicalType":"decimal-text"}}]}}}]}],"default":null},{"name":"open","type":["null",{"type":"record","name":"OpenDay","doc":"An index after its roll.","fields":[{"name":"date","type":{"type":"int","logicalType":"date"}},{"name":"holdings","type":{"type":"array","items":"Holding"}},{"name":"divisors","type":{"type":"array","items":{"type":"string","logicalType":"decimal-text"}}}]}],"default":null},{"name":"journal","type":{"type":"array","items":{"type":"record","name":"JournalEntry","fields":[{"name":"date","type":{"type":"int","logicalType":"date"}},{"name":"series","type":"string"},{"name":"id","type":"string"},{"name":"event","type":"string"},{"name":"marketValueChange","type":{"type":"string","logicalType":"decimal-text"}},{"name":"divisorBefore","type":{"type":"string","logicalType":"decimal-text"}},{"name":"divisorAfter","type":{"type":"string","logicalType":"decimal-text"}}]}},"doc":"Of the roll into the open day."},{"name":"held","type":["null","string"],"default":null}]}',
  Journal:
    '{"type":"record","namespace":"laspeyres","name":"Journal","doc":"The roll of one index into one day. A later record for the same day replaces it.","fields":[{"name":"index","type":"string"},{"name":"date","type":{"type":"int","logicalType":"date"}},{"name":"entries","type":{"type":"array","items":{"type":"record","name":"JournalEntry","fields":[{"name":"date","type":{"type":"int","logicalType":"date"}},{"name":"series","type":"string"},{"name":"id","type":"string"},{"name":"event","type":"string"},{"name":"marketValueChange","type":{"type":"string","logicalType":"decimal-text"}},{"name":"divisorBefore","type":{"type":"string","logicalType":"decimal-text"}},{"name":"divisorAfter","type":{"type":"string","logicalType":"decimal-text"}}]}}}]}',
  Levels:
    '{"type":"record","namespace":"laspeyres","name":"Levels","doc":"Up to 1,000 levels of one tick.","fields":[{"name":"timeMs","type":{"type":"long","logicalType":"timestamp-millis"}},{"name":"levels","type":{"type":"array","items":{"type":"record","name":"Level","fields":[{"name":"series","type":"string"},{"name":"level","type":"string","doc":"Decimal text, exactly as published."},{"name":"status","type":"string","doc":"`live`, `stale`, `delayed` or `late`."}]}}}]}',
  MarketStatus:
    '{"type":"record","namespace":"laspeyres","name":"MarketStatus","doc":"Every disruption in force.","fields":[{"name":"timeMs","type":{"type":"long","logicalType":"timestamp-millis"}},{"name":"disruptions","type":{"type":"array","items":{"type":"record","name":"Disruption","fields":[{"name":"exchange","type":"string"},{"name":"kind","type":"string","doc":"`silent`: no price has come from an exchange that is open."},{"name":"sinceMs","type":{"type":"long","logicalType":"timestamp-millis"}},{"name":"date","type":{"type":"int","logicalType":"date"},"doc":"The exchange\'s local date."}]}}}]}',
  NormalizerState:
    '{"type":"record","namespace":"laspeyres","name":"NormalizerState","doc":"Prices that were accepted but are in no frame yet.","fields":[{"name":"pending","type":{"type":"array","items":{"type":"record","name":"Observation","doc":"A trade, two-sided quote or official close that passed every check.","fields":[{"name":"id","type":"string"},{"name":"kind","type":{"type":"enum","name":"ObservationKind","symbols":["trade","quote","close"]}},{"name":"timeMs","type":{"type":"long","logicalType":"timestamp-millis"}},{"name":"date","type":{"type":"int","logicalType":"date"},"doc":"The exchange\'s local date."},{"name":"price","type":"string","default":"","doc":"Plain decimal text."},{"name":"bid","type":"string","default":""},{"name":"ask","type":"string","default":""}]}}},{"name":"pendingSpots","type":{"type":"array","items":{"type":"record","name":"Spot","fields":[{"name":"base","type":"string"},{"name":"quote","type":"string"},{"name":"source","type":"string"},{"name":"timeMs","type":{"type":"long","logicalType":"timestamp-millis"}},{"name":"bid","type":{"type":"string","logicalType":"decimal-text"}},{"name":"ask","type":{"type":"string","logicalType":"decimal-text"}}]}}}]}',
  Notice:
    '{"type":"record","namespace":"laspeyres","name":"Notice","doc":"Something that a person should know.","fields":[{"name":"timeMs","type":{"type":"long","logicalType":"timestamp-millis"}},{"name":"service","type":"string"},{"name":"kind","type":"string"},{"name":"subject","type":"string","doc":"The index, instrument, exchange or currency pair."},{"name":"message","type":"string"},{"name":"date","type":["null",{"type":"int","logicalType":"date"}],"default":null,"doc":"The trading day that it concerns."}]}',
  PriceFrame:
    '{"type":"record","namespace":"laspeyres","name":"PriceFrame","doc":"The prices that changed in one slice of time.","fields":[{"name":"timeMs","type":{"type":"long","logicalType":"timestamp-millis"},"doc":"The end of the slice."},{"name":"full","type":"boolean","doc":"It holds every price known, not only the changes."},{"name":"part","type":"int","doc":"From 0; a large frame spans several records."},{"name":"parts","type":"int"},{"name":"observations","type":{"type":"array","items":{"type":"record","name":"Observation","doc":"A trade, two-sided quote or official close that passed every check.","fields":[{"name":"id","type":"string"},{"name":"kind","type":{"type":"enum","name":"ObservationKind","symbols":["trade","quote","close"]}},{"name":"timeMs","type":{"type":"long","logicalType":"timestamp-millis"}},{"name":"date","type":{"type":"int","logicalType":"date"},"doc":"The exchange\'s local date."},{"name":"price","type":"string","default":"","doc":"Plain decimal text."},{"name":"bid","type":"string","default":""},{"name":"ask","type":"string","default":""}]}}}]}',
  QuoteBatch:
    '{"type":"record","namespace":"laspeyres","name":"QuoteBatch","doc":"What a feed sent. An empty batch only moves the clock.","fields":[{"name":"feed","type":"string"},{"name":"timeMs","type":{"type":"long","logicalType":"timestamp-millis"},"doc":"When the batch was received; no quote in it counts before then."},{"name":"quotes","type":{"type":"array","items":{"type":"record","name":"FeedQuote","fields":[{"name":"id","type":"string"},{"name":"kind","type":{"type":"enum","name":"FeedQuoteKind","symbols":["trade","quote","close","other"],"default":"other"}},{"name":"timeMs","type":{"type":"long","logicalType":"timestamp-millis"}},{"name":"price","type":"string","default":"","doc":"Plain decimal text, in the instrument\'s currency."},{"name":"bid","type":"string","default":""},{"name":"ask","type":"string","default":""},{"name":"condition","type":"string","default":"","doc":"Any sale condition keeps a trade from setting the price."}]}},"default":[]},{"name":"fxQuotes","type":{"type":"array","items":{"type":"record","name":"FeedFxQuote","fields":[{"name":"base","type":"string"},{"name":"quote","type":"string"},{"name":"timeMs","type":{"type":"long","logicalType":"timestamp-millis"}},{"name":"bid","type":"string","default":""},{"name":"ask","type":"string","default":""},{"name":"source","type":"string","default":"","doc":"The feed\'s name when empty."}]}},"default":[]}]}',
  ReferenceUpdate:
    '{"type":"record","namespace":"laspeyres","name":"ReferenceUpdate","doc":"Each row replaces an earlier one with the same key.","fields":[{"name":"instruments","type":{"type":"array","items":{"type":"record","name":"Instrument","fields":[{"name":"id","type":"string"},{"name":"currency","type":"string"},{"name":"exchange","type":"string"},{"name":"type","type":{"type":"enum","name":"InstrumentType","symbols":["common","adr","gdr","preferred","lp","bond"]}},{"name":"name","type":["null","string"],"default":null},{"name":"issuer","type":["null","string"],"default":null},{"name":"country","type":["null","string"],"default":null},{"name":"listed","type":["null",{"type":"int","logicalType":"date"}],"default":null},{"name":"origin","type":["null",{"type":"enum","name":"Origin","symbols":["ipo","spin_off","spac"]}],"default":null}]}}},{"name":"extensions","type":{"type":"array","items":{"type":"record","name":"CalendarExtension","fields":[{"name":"exchange","type":"string"},{"name":"like","type":["null","string"],"default":null},{"name":"through","type":["null",{"type":"int","logicalType":"date"}],"default":null}]}}},{"name":"closures","type":{"type":"array","items":{"type":"record","name":"Closure","fields":[{"name":"exchange","type":"string"},{"name":"date","type":{"type":"int","logicalType":"date"}},{"name":"close","type":["null","string"],"default":null,"doc":"The local time of an early close."}]}}},{"name":"withholding","type":{"type":"array","items":{"type":"record","name":"WithholdingRate","fields":[{"name":"country","type":"string"},{"name":"rate","type":{"type":"string","logicalType":"decimal-text"}},{"name":"from","type":["null",{"type":"int","logicalType":"date"}],"default":null}]}}}]}',
  RejectedQuotes:
    '{"type":"record","namespace":"laspeyres","name":"RejectedQuotes","doc":"Quotes that set no price.","fields":[{"name":"rejections","type":{"type":"array","items":{"type":"record","name":"Rejection","fields":[{"name":"feed","type":"string"},{"name":"timeMs","type":{"type":"long","logicalType":"timestamp-millis"}},{"name":"id","type":"string"},{"name":"reason","type":"string","doc":"A short code."},{"name":"detail","type":"string"}]}}}]}',
  RejectedRecord:
    '{"type":"record","namespace":"laspeyres","name":"RejectedRecord","doc":"A record that a service could not use.","fields":[{"name":"service","type":"string"},{"name":"topic","type":"string"},{"name":"partition","type":"int"},{"name":"offset","type":"long"},{"name":"reason","type":"string"},{"name":"value","type":"bytes","doc":"Its first 64 KiB."}]}',
  SuppliedCloses:
    '{"type":"record","namespace":"laspeyres","name":"SuppliedCloses","doc":"Official closes from an operator. They win over a feed\'s.","fields":[{"name":"standby","type":"boolean","default":false,"doc":"These count only where a feed has sent none by the deadline."},{"name":"closes","type":{"type":"array","items":{"type":"record","name":"SuppliedClose","fields":[{"name":"id","type":"string"},{"name":"date","type":{"type":"int","logicalType":"date"}},{"name":"close","type":{"type":"string","logicalType":"decimal-text"}}]}}}]}',
  SuppliedFixes:
    '{"type":"record","namespace":"laspeyres","name":"SuppliedFixes","doc":"Fixes from an operator. They win over computed ones.","fields":[{"name":"fixes","type":{"type":"array","items":{"type":"record","name":"SuppliedFix","fields":[{"name":"date","type":{"type":"int","logicalType":"date"}},{"name":"base","type":"string"},{"name":"quote","type":"string"},{"name":"rate","type":{"type":"string","logicalType":"decimal-text"}}]}}}]}',
  Tick: '{"type":"record","namespace":"laspeyres","name":"Tick","doc":"What a shard had read when it calculated a tick.","fields":[{"name":"timeMs","type":{"type":"long","logicalType":"timestamp-millis"}},{"name":"levelCount","type":"int"},{"name":"inputs","type":{"type":"array","items":{"type":"record","name":"InputPosition","fields":[{"name":"topic","type":"string"},{"name":"partition","type":"int"},{"name":"from","type":"long","doc":"Reading from here to `next` rebuilds what was known of this input."},{"name":"next","type":"long","doc":"The first offset that was not used."}]}}},{"name":"overdue","type":{"type":"array","items":"string"},"doc":"The topics that it stopped waiting for."}]}',
};

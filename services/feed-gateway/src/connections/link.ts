import type { Secrets } from "../secrets.js";

/** What one connection is given, and how it reports. */
export interface LinkContext {
  readonly secrets: Secrets;
  readonly symbols: readonly string[];
  /** It has logged in and subscribed. */
  ready(): void;
  /** Any sign of life. */
  heard(): void;
  message(text: string): void;
  warn(text: string): void;
  /** Ends the connection. Only the first call counts. */
  fail(reason: string): void;
}

/** One connection to a vendor. */
export interface Link {
  /** Called once every heartbeat interval. `isQuiet` when nothing came in the last one. */
  beat(isQuiet: boolean): void;
  pause(): void;
  resume(): void;
  close(): void;
}

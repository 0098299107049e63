export const DAY = "2024-03-12";

/** Ten shares each of two stocks at 100, so a divisor of 2. A splits in two on the next day. */
export const SMALL_MARKET = {
  "index.yaml": `id: TWO
name: Two stocks
convention: plain
calendar: XNYS
base: { date: 2024-03-11, level: 1000 }
series:
  - { id: TWO, return: price, currency: USD }
composition: composition.csv
intraday: { every: 30m, from: "09:30", to: "16:00", zone: America/New_York }
`,
  "composition.csv": "date,id,shares\n2024-03-11,A,10\n2024-03-11,B,10\n",
  "instruments.csv": "id,currency,exchange\nA,USD,XNYS\nB,USD,XNAS\nSG,SGD,XSES\n",
  "prices.csv": "date,id,close\n2024-03-11,A,100\n2024-03-11,B,100\n2024-03-12,A,52\n2024-03-12,B,104\n",
  "actions.csv": "ex_date,id,type,new,held\n2024-03-12,A,split,2,1\n",
  "quotes.csv": `time,id,kind,price,bid,ask,condition
2024-03-12T10:00:00-04:00,A,trade,51,,,
2024-03-12T10:00:00.0004-04:00,B,trade,110,,,
2024-03-12T10:10:00-04:00,B,trade,1,,,odd_lot
2024-03-12T10:20:00-04:00,=HYPERLINK(1),trade,1,,,
2024-03-12T10:20:00-04:00,B,quote,,101,100,
2024-03-12T16:00:30-04:00,A,close,53,,,
`,
};

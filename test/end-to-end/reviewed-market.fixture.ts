const CLOSES = {
  "2024-03-06": [100, 100, 50],
  "2024-03-07": [100, 100, 50],
  "2024-03-08": [100, 100, 200],
  "2024-03-11": [120, 100, 200],
  "2024-03-12": [120, 100, 232],
};

/**
 * The two largest of three companies, equally weighted. C overtakes B on Friday 8 March, the selection date, and
 * replaces it after Monday's close.
 */
export const REVIEWED_MARKET = {
  "index.yaml": `id: BIG
name: The two largest
convention: plain
calendar: XNYS
base: { date: 2024-03-06, level: 1000 }
series:
  - { id: BIG, return: price, currency: USD }
intraday: { every: 1s, from: "09:30", to: "16:00", zone: America/New_York }
review:
  schedule: { months: [3], selection: 2nd friday, implementation: 2nd monday }
  select:
    - { top: two largest, count: 2, by: market_cap }
  weight: { by: equal }
`,
  "instruments.csv": "id,currency,exchange\nA,USD,XNYS\nB,USD,XNYS\nC,USD,XNAS\n",
  "attributes.csv": "date,id,shares\n2024-03-01,A,3000\n2024-03-01,B,1000\n2024-03-01,C,1000\n",
  "prices.csv": `date,id,close,volume\n${Object.entries(CLOSES)
    .flatMap(([date, closes]) => closes.map((close, index) => `${date},${"ABC"[index]},${close},5000\n`))
    .join("")}`,
  "quotes.csv": "time,id,kind,price\n2024-03-12T15:59:59-04:00,C,trade,232\n",
};

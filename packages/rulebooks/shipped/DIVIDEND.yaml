# yaml-language-server: $schema=../rulebook.schema.json
# An example, from no provider's guide: the highest yields, weighted by the cash that they pay out.
id: DIVIDEND
name: Dividend payers, weighted by payout
convention: plain
calendar: weekdays
base: { date: 2024-12-18, level: 1000 }
series:
  - { id: DIVIDEND, return: gross, currency: USD }

review:
  schedule:
    months: [6, 12]
    selection: 1st business day
    implementation: { day: 3rd wednesday, if_closed: next, open: [XNYS, XLON, XETR] }
  attributes:
    dividend_yield: number
  universe:
    # A yield far above the rest more often foretells a cut than a payment.
    - screen: credible yield
      require: dividend_yield > 0 and dividend_yield <= 12%
    - screen: size
      require: market_cap >= 1 billion and days_since_close <= 10
      members: market_cap >= 750 million and days_since_close <= 10
  select:
    - top: highest yields
      count: 100
      by: dividend_yield
      ties: include
  weight:
    by: dividend_yield * market_cap
    limits:
      - { group_cap: issuer, per: issuer, max: 5% }
      - { floor: smallest position, min: 0.1% }
    shares_fixed_on: implementation

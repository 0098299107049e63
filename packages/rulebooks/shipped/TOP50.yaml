# yaml-language-server: $schema=../rulebook.schema.json
# An example, from no provider's guide: large companies, with little turnover and no dominant sector.
id: TOP50
name: Fifty largest, sector capped
convention: plain
calendar: XNYS
base: { date: 2024-12-20, level: 1000 }
series:
  - { id: TOP50, return: price, currency: USD }
  - { id: TOP50TR, return: gross, currency: USD }

review:
  schedule:
    months: [3, 6, 9, 12]
    selection: last business day of the previous month
    weighting: 5 business days before implementation
    implementation: 3rd friday
  attributes:
    sector: text
  universe:
    - screen: ordinary shares
      require: type = "common"
    - screen: still trading
      require: days_since_close <= 10
    - keep_one: largest line
      per: issuer
      by: free_float_cap
      switch_at: 10%
  select:
    - top: fifty largest
      count: 50
      by: free_float_cap
      buffer: { enter: 40, stay: 60 }
  weight:
    by: free_float_cap
    limits:
      - { cap: single name, max: 10% }
      - { group_cap: sector, per: sector, max: 25% }

# yaml-language-server: $schema=../rulebook.schema.json
# An example of a liquidity factor, after iNDEX Research's calculation guide of March 2024: a stock weighs less
# when its float is small, or when the funds that track the index would have to buy more than its market can supply.
id: LIQUID30
name: Thirty largest, adjusted for liquidity
convention: index-research
calendar: XNYS
base: { date: 2024-12-20, level: 1000 }
series:
  - { id: LIQUID30, return: price, currency: USD }

review:
  schedule:
    months: [3, 6, 9, 12]
    selection: 1st friday
    implementation: 3rd friday
  measures:
    tracking_assets: 500 million # to let it change over time, list it under "parameters" instead
    flow: tracking_assets * (expected_weight - current_weight)
    volume_term: if(flow > 0, min(1, 10 * adtv(90 days) / flow), 1)
    size_term: if(flow > 0, min(1, 5% * free_float_cap / flow), 1)
  universe:
    - screen: ordinary shares
      require: type = "common" and days_since_close <= 10
  select:
    - top: thirty largest
      count: 30
      by: free_float_cap
  weight:
    by: free_float_cap
    adjust_by: min(free_float, 30%) / 30% * (volume_term + size_term) / 2
    limits:
      - { group_cap: issuer, per: issuer, max: 20% }
    cap_factors: largest-is-1

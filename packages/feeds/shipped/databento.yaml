# Databento's JSON lines, with prices and times as integers (not "pretty").
name: databento
format: json
venues: { 2: XNAS, 5: BATS, 9: XNYS, 11: XASE, 43: ARCX }
mapping:
  symbol: [symbol, hd.instrument_id]
  venue: hd.publisher_id
  time: { field: hd.ts_event, format: unix_ns }
  scale: 9
  no_price: 9223372036854775807
  records:
    - { kind: symbol, when: { hd.rtype: 22 }, means: stype_out_symbol }
    - { kind: trade, when: { hd.rtype: [0, 1, 10], action: T }, price: price }
    - { kind: quote, when: { hd.rtype: [1, 10] }, bid: levels.0.bid_px, ask: levels.0.ask_px }
    - { kind: close, when: { hd.rtype: 24, stat_type: 11, update_action: 1 }, price: price }
    - { kind: halt, when: { hd.rtype: 18, action: [8, 9, 10] } }
    - { kind: resume, when: { hd.rtype: 18, action: 7 } }

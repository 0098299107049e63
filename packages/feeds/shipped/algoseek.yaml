# AlgoSeek's US trades, in the layout of QuantConnect's Lean: one file for each symbol and day.
name: algoseek
format: delimited
venues: { A: XASE, N: XNYS, P: ARCX, Q: XNAS, T: XNAS, V: IEXG, Z: BATS }
mapping:
  columns: [time, price, size, venue, conditions, suspicious]
  file_name: '^(?<date>\d{8})_(?<symbol>.+)_trade_tick'
  symbol: symbol
  venue: venue
  time: { field: time, format: ms_of_day, date: date, zone: America/New_York }
  scale: 4
  records:
    # The closing auction's print, or a venue's official close.
    - { kind: close, bits: { conditions: "1000080" }, when: { suspicious: 0 }, price: price }
    - { kind: trade, price: price }
  conditions:
    - { name: suspicious, when: { suspicious: 1 } }
    - { name: special_settlement, bits: { conditions: "e" } }
    - { name: derivatively_priced, bits: { conditions: "200" } }
    - { name: outside_hours, bits: { conditions: "2400" } }
    - { name: out_of_sequence, bits: { conditions: "4000" } }
    - { name: contingent, bits: { conditions: "40000" } }
    - { name: average_price, bits: { conditions: "100000" } }
    - { name: price_variation, bits: { conditions: "400000" } }
    - { name: prior_reference, bits: { conditions: "2000000" } }
    - { name: venue_open, bits: { conditions: "4000000" } }
    - { name: odd_lot, bits: { conditions: "80000000" } }

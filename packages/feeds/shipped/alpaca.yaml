# Alpaca's stock stream. A connection needs the secrets `key` and `secret`.
name: alpaca
format: alpaca
venues: { A: XASE, N: XNYS, P: ARCX, Q: XNAS, T: XNAS, V: IEXG, Z: BATS }
dialogue:
  steps:
    - expect: '"connected"'
      send: '{"action":"auth","key":"${key}","secret":"${secret}"}'
    - expect: '"authenticated"'
      send: '{"action":"subscribe","trades":${symbols},"quotes":${symbols},"statuses":${symbols}}'
  failure: '"T":\s*"error"'

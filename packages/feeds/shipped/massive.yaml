# Massive's (formerly Polygon's) stock stream. A connection needs the secret `key`.
name: massive
format: massive
venues: { 1: XASE, 10: XNYS, 11: ARCX, 12: XNAS, 15: IEXG, 19: BATS }
dialogue:
  steps:
    - expect: '"connected"'
      send: '{"action":"auth","params":"${key}"}'
    - expect: '"auth_success"'
      send: '{"action":"subscribe","params":"${symbols:T.},${symbols:Q.}"}'
  failure: '"status":\s*"(auth_failed|auth_timeout|max_connections|error)"'

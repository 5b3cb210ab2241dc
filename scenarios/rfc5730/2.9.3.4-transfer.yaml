# The RFC 5731 cases cover the rest of what holds for any transfer.
id: rfc5730.transfer.query-by-outsider
title: A registrar with no part in an object and no authInfo learns nothing from a transfer query
covers: [rfc5730-2.9.2.4-limited]
dialects: [ietf]
given: {s: shared-domain}
steps:
  - as: b
    send: <transfer op="query"><domain:transfer><domain:name>{{s.name}}</domain:name></domain:transfer></transfer>
    expect:
      refused: [2201, 2003, 2202, 2301]
      declined: [2101]
      xpath: [not(//resData)]

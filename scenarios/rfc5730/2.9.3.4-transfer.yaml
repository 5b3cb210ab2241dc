# What holds for the transfer of any object, tried on a domain. Transfer is optional: on 2101 the cases skip.
id: rfc5730.transfer.data
title: A request, a query and the sponsor's message all describe the transfer in full
covers:
  - rfc5730-2.9.3.4-answer
  - rfc5730-2.9.2.4-answer
  - rfc5730-2.9.3.4-notify
  - rfc5730-2.9.2.3-response-not-replaced
dialects: [ietf]
given: {d: {kind: domain, for: transfer}}
steps:
  - as: b
    send: |
      <transfer op="request"><domain:transfer>
        <domain:name>{{d.name}}</domain:name>
        <domain:authInfo><domain:pw>{{d.authInfo}}</domain:pw></domain:authInfo>
      </domain:transfer></transfer>
    expect: {code: [1000, 1001], declined: [2101, 2106], golden: rfc5730/transfer.xml}
  - as: b
    send: |
      <transfer op="query"><domain:transfer>
        <domain:name>{{d.name}}</domain:name>
        <domain:authInfo><domain:pw>{{d.authInfo}}</domain:pw></domain:authInfo>
      </domain:transfer></transfer>
    expect: {code: [1000, 1001], golden: rfc5730/transfer.xml}
  - poll: d
    expect: {code: 1301, declined: [1300], golden: rfc5730/transfer.xml}
---
id: rfc5730.transfer.sponsor-gets-message
title: A transfer request puts a message in the sponsor's queue
covers: [rfc5730-2.9.2.3-passive-client]
dialects: [ietf]
given: {d: domain-in-transfer}
steps:
  - poll: d
    expect:
      code: 1301
      xpath: {//domain:trnData/domain:name: "{{d.name}}"}
---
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

id: rfc5731.transfer.message.requested
title: The sponsor finds a transfer request in its queue
covers: [rfc5731-3.2.4-notices, rfc5730-2.9.2.3-passive-client]
given: {d: domain-in-transfer}
steps:
  # RFC 5730 also allows notice out of band, so silence only warns.
  - poll: d
    as: a
    expect: {code: 1301, golden: rfc5731/transfer-pending.xml}
---
id: rfc5731.transfer.message
title: The {{row.who}} learns from its queue that the transfer was {{row.name}}
covers: ["{{row.covers}}"]
given: {d: domain-in-transfer}
table:
  - {name: approved, op: approve, as: a, told: b, who: requester, outcome: clientApproved, result: "{{true}}",
     covers: rfc5731-2.3-completion-notice}
  - {name: rejected, op: reject, as: a, told: b, who: requester, outcome: clientRejected, result: "{{false}}",
     covers: rfc5731-3.2.4-notices}
  - {name: cancelled, op: cancel, as: b, told: a, who: sponsor, outcome: clientCancelled, result: "{{false}}",
     covers: rfc5731-3.2.4-notices}
let: {outcome: "{{row.outcome}}"}
steps:
  - as: "{{row.as}}"
    setup: true
    send: |
      <transfer op="{{row.op}}"><domain:transfer>
        <domain:name>{{d.name}}</domain:name>
        <domain:authInfo><domain:pw>{{d.authInfo}}</domain:pw></domain:authInfo>
      </domain:transfer></transfer>
    expect: {declined: [1001, 2102]}
  # The end of a pending action may also be told as panData (section 3.3).
  - poll: d
    as: "{{row.told}}"
    expect:
      code: 1301
      either:
        - golden: rfc5731/transfer-settled.xml
        - xpath: {//domain:panData/domain:name: "{{d.name}}", //domain:name/@paResult: "{{row.result}}"}

# RFC 5730 lets a server announce a request out of band, so this only warns.
id: rfc5733.transfer-message.requested
title: A message tells the sponsor of a request
covers: [rfc5733-3.2.4-messages]
given: {c: contact-in-transfer}
steps:
  - poll: c
    expect: {code: 1301, golden: rfc5733/transfer-pending.xml}
---
# RFC 5730 makes a message to the registrar that acted optional, so only the other is asked.
id: rfc5733.transfer-message
title: A message tells the {{row.whom}} that the transfer was {{row.name}}
covers: ["{{row.covers}}"]
given: {c: contact-in-transfer}
table:
  - {name: approved, op: approve, actor: a, told: b, whom: requester, result: "{{true}}", covers: rfc5733-3.2-notify}
  - {name: rejected, op: reject, actor: a, told: b, whom: requester, result: "{{false}}", covers: rfc5733-3.2.4-messages}
  - {name: cancelled, op: cancel, actor: b, told: a, whom: sponsor, result: "{{false}}", covers: rfc5733-3.2.4-messages}
steps:
  - as: "{{row.actor}}"
    setup: true
    send: |
      <transfer op="{{row.op}}"><contact:transfer>
        <contact:id>{{c.id}}</contact:id>
        <contact:authInfo><contact:pw>{{c.authInfo}}</contact:pw></contact:authInfo>
      </contact:transfer></transfer>
    expect: {declined: [1001, 2102]}
  # The end of a pending action may also be told as panData (section 3.3).
  - as: "{{row.told}}"
    poll: c
    expect:
      code: 1301
      either:
        - golden: "rfc5733/transfer-{{row.name}}.xml"
        - xpath: {//contact:panData/contact:id: "{{c.id}}", //contact:id/@paResult: "{{row.result}}"}

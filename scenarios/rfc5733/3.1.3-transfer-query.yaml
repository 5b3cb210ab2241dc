id: rfc5733.transfer-query.pending
title: The {{row.name}} sees a pending transfer, who has to answer it and by when
covers: [rfc5733-3.1.3-answer, rfc5733-3.1.3-actor]
given: {c: contact-in-transfer}
table:
  - {name: sponsor, as: a}
  - {name: requester, as: b}
steps:
  - as: "{{row.as}}"
    send: |
      <transfer op="query"><contact:transfer>
        <contact:id>{{c.id}}</contact:id>
        <contact:authInfo><contact:pw>{{c.authInfo}}</contact:pw></contact:authInfo>
      </contact:transfer></transfer>
    expect: {golden: rfc5733/transfer-pending.xml, unchanged: c}
---
id: rfc5733.transfer-query.settled
title: A query after a transfer was {{row.name}} tells the sponsor so
covers: [rfc5733-3.1.3-answer, rfc5733-3.1.3-actor]
given: {c: contact-in-transfer}
table:
  - {name: approved, op: approve, actor: a, sponsor: b}
  - {name: rejected, op: reject, actor: a, sponsor: a}
  - {name: cancelled, op: cancel, actor: b, sponsor: a}
steps:
  - as: "{{row.actor}}"
    setup: true
    send: |
      <transfer op="{{row.op}}"><contact:transfer>
        <contact:id>{{c.id}}</contact:id>
        <contact:authInfo><contact:pw>{{c.authInfo}}</contact:pw></contact:authInfo>
      </contact:transfer></transfer>
    expect: {declined: [1001, 2102]}
  # With no authInfo, since a transfer may have replaced it; the server may insist on one.
  - as: "{{row.sponsor}}"
    send: <transfer op="query"><contact:transfer><contact:id>{{c.id}}</contact:id></contact:transfer></transfer>
    expect: {declined: [2003, 2201, 2202], golden: "rfc5733/transfer-{{row.name}}.xml"}
---
id: rfc5733.transfer-query.never-requested
title: A query on a contact that nobody has asked for is refused
covers: [rfc5733-3.1.3-error]
given: {c: shared-contact}
steps:
  - send: |
      <transfer op="query"><contact:transfer>
        <contact:id>{{c.id}}</contact:id>
        <contact:authInfo><contact:pw>{{c.authInfo}}</contact:pw></contact:authInfo>
      </contact:transfer></transfer>
    expect: {refused: [2002, 2201, 2301, 2303], declined: [2101, 2102, 2307]}
---
id: rfc5733.transfer-query.unknown
title: A query on a contact that does not exist draws 2303
covers: [rfc5733-3.1.3-error]
given: {c: free-contact}
steps:
  - send: |
      <transfer op="query"><contact:transfer>
        <contact:id>{{c.id}}</contact:id>
        <contact:authInfo><contact:pw>{{secret}}</contact:pw></contact:authInfo>
      </contact:transfer></transfer>
    expect: {code: 2303, declined: [2101, 2102, 2307]}

id: rfc5731.query.pending
title: The sponsor and the requester can each query a pending transfer
covers: [rfc5731-3.1.3-query-data, rfc5731-3.1.3-action, rfc5730-2.9.2.4-answer]
given: {d: domain-in-transfer}
steps:
  - send: &query |
      <transfer op="query"><domain:transfer>
        <domain:name>{{d.name}}</domain:name>
        <domain:authInfo><domain:pw>{{d.authInfo}}</domain:pw></domain:authInfo>
      </domain:transfer></transfer>
    expect: {declined: [2101, 2102], golden: rfc5731/transfer-pending.xml, unchanged: d}
  - as: b
    send: *query
    expect: {golden: rfc5731/transfer-pending.xml, unchanged: d}
---
id: rfc5731.query.settled
title: After {{row.name}}, a query tells the outcome, who acted and when
covers: [rfc5731-3.1.3-query-data, rfc5731-3.1.3-action]
given: {d: domain-in-transfer}
table:
  - {name: approve, as: a, sponsor: b, outcome: clientApproved, actor: "{{a.id}}", allowed: "{{a.id}}"}
  - {name: reject, as: a, sponsor: a, outcome: clientRejected, actor: "{{a.id}}", allowed: "{{a.id}}"}
  # RFC 5730 describes acID as the client entitled to act, so naming the sponsor here only warns.
  - {name: cancel, as: b, sponsor: a, outcome: clientCancelled, actor: "{{b.id}}", allowed: "{{oneof a.id b.id}}"}
let: {outcome: "{{row.outcome}}"}
steps:
  - as: "{{row.as}}"
    setup: true
    send: |
      <transfer op="{{row.name}}"><domain:transfer>
        <domain:name>{{d.name}}</domain:name>
        <domain:authInfo><domain:pw>{{d.authInfo}}</domain:pw></domain:authInfo>
      </domain:transfer></transfer>
    expect: {declined: [1001, 2102]}
  # Without authInfo, since a transfer may have reset it.
  - as: "{{row.sponsor}}"
    send: <transfer op="query"><domain:transfer><domain:name>{{d.name}}</domain:name></domain:transfer></transfer>
    expect:
      declined: [2003, 2201, 2202]
      golden: rfc5731/transfer-settled.xml
      xpath: {//domain:acID: "{{row.allowed}}", //domain:acDate: "{{now}}"}
      should: {xpath: {//domain:acID: "{{row.actor}}"}}
---
id: rfc5731.query.latest-request
title: A query tells of the latest request, not of an earlier one
covers: [rfc5731-3.1.3-query-data]
given: {d: domain-in-transfer}
steps:
  - as: b
    setup: true
    send: |
      <transfer op="cancel"><domain:transfer>
        <domain:name>{{d.name}}</domain:name>
        <domain:authInfo><domain:pw>{{d.authInfo}}</domain:pw></domain:authInfo>
      </domain:transfer></transfer>
    expect: {declined: [1001, 2102]}
  - as: b
    send: |
      <transfer op="request"><domain:transfer>
        <domain:name>{{d.name}}</domain:name>
        <domain:authInfo><domain:pw>{{d.authInfo}}</domain:pw></domain:authInfo>
      </domain:transfer></transfer>
    expect: {declined: [2106, 2202, 2304]} # a registry may impose a pause, or spend the authInfo
  - send: |
      <transfer op="query"><domain:transfer>
        <domain:name>{{d.name}}</domain:name>
        <domain:authInfo><domain:pw>{{d.authInfo}}</domain:pw></domain:authInfo>
      </domain:transfer></transfer>
    expect: {golden: rfc5731/transfer-pending.xml}
---
id: rfc5731.query.never-requested
title: A query about a domain that nobody has requested is refused
covers: [rfc5731-3.1.3-error]
given: {d: shared-domain}
steps:
  - send: |
      <transfer op="query"><domain:transfer>
        <domain:name>{{d.name}}</domain:name>
        <domain:authInfo><domain:pw>{{d.authInfo}}</domain:pw></domain:authInfo>
      </domain:transfer></transfer>
    expect: {refused: [2301, 2002, 2303], declined: [2101, 2102], unchanged: d}
---
id: rfc5731.query.unknown
title: A query about a domain that does not exist gets 2303
covers: [rfc5731-3.1.3-error]
given: {f: free-domain}
steps:
  - send: |
      <transfer op="query"><domain:transfer>
        <domain:name>{{f.name}}</domain:name>
        <domain:authInfo><domain:pw>{{secret}}</domain:pw></domain:authInfo>
      </domain:transfer></transfer>
    expect: {code: 2303, declined: [2101, 2102]}

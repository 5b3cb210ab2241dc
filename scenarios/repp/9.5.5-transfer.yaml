id: repp.transfer.request
title: "POST to a {{row.name}}'s transfer asks for it, and GET shows that to both parties"
covers: [repp-9.5.5.1-request, repp-9.4.3.3-transfer-query]
table:
  - {name: domain, key: name, object: {kind: domain, for: transfer}}
  - {name: contact, key: id, object: contact}
given: {o: "{{row.object}}"}
steps:
  - as: b
    http:
      request: POST /{{row.name}}s/{{o.id}}/transfer
      body: |
        <transfer op="request"><{{row.name}}:transfer>
          <{{row.name}}:{{row.key}}>{{o.id}}</{{row.name}}:{{row.key}}>
          <{{row.name}}:authInfo><{{row.name}}:pw>{{o.authInfo}}</{{row.name}}:pw></{{row.name}}:authInfo>
        </{{row.name}}:transfer></transfer>
    expect:
      code: [1000, 1001]
      declined: [2101, 2102, 2106]
      xpath: {"//{{xml row.name}}:trnData/*[1]": "{{o.id}}"}
  - as: b
    http: {request: "GET /{{row.name}}s/{{o.id}}/transfer", auth_info: "{{o.authInfo}}"}
    expect: {code: [1000, 1001], golden: "repp/transfer-{{row.name}}.xml"}
  - http: GET /{{row.name}}s/{{o.id}}/transfer
    expect: {code: [1000, 1001], golden: "repp/transfer-{{row.name}}.xml"}
---
id: repp.transfer
title: "{{row.method}} on a pending transfer, from {{row.who}}, {{row.does}} it"
covers: ["{{row.covers}}"]
given: {d: domain-in-transfer}
table:
  - {name: approve, method: PUT, as: a, who: the sponsor, does: approves, outcome: clientApproved, sponsor: b, id: "{{b.id}}", covers: repp-9.5.5.3-approve}
  - {name: reject, method: DELETE, as: a, who: the sponsor, does: rejects, outcome: clientRejected, sponsor: a, id: "{{a.id}}", covers: repp-9.5.5.4-reject}
  - {name: cancel, method: DELETE, as: b, who: the requester, does: cancels, outcome: clientCancelled, sponsor: a, id: "{{a.id}}", covers: repp-9.5.5.2-cancel}
steps:
  - as: "{{row.as}}"
    http: "{{row.method}} /domains/{{d.name}}/transfer"
    expect:
      code: [1000, 1001]
      xpath: {//domain:trStatus: "{{optional row.outcome}}"}
  - as: "{{row.sponsor}}"
    http: GET /domains/{{d.name}}
    wait: true
    expect:
      code: 1000
      xpath: {//domain:clID: "{{row.id}}", //domain:status/@s: "{{excludes 'pendingTransfer'}}"}
  - as: "{{row.sponsor}}"
    http: GET /domains/{{d.name}}/transfer
    expect:
      either: [{code: 1000, xpath: {//domain:trStatus: "{{row.outcome}}"}}, {code: 2301}]
---
id: repp.transfer.approve-by-requester
title: PUT on a pending transfer from the requester is refused
covers: [repp-9.5.5.3-approve]
given: {d: domain-in-transfer}
steps:
  - as: b
    http: PUT /domains/{{d.name}}/transfer
    expect: {refused: any, unchanged: d}

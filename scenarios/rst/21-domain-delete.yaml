id: rst.epp-21.delete
title: A deleted domain is gone after 1000, and gone or in pendingDelete after 1001
covers: [rst-21-delete]
given: {d: domain}
steps:
  - send: <delete><domain:delete><domain:name>{{d.name}}</domain:name></domain:delete></delete>
    pending: keep
    expect:
      either: [{code: 1000, absent: d}, {code: 1001, gone: d}]
---
id: rst.epp-21.frees
title: Once a domain is gone, its {{row.name}} can be deleted
covers: [rst-21-delete]
given: {o: "{{row.name}}-in-use"}
table:
  - {name: host, delete: "<host:delete><host:name>{{o.name}}</host:name></host:delete>"}
  - {name: contact, delete: "<contact:delete><contact:id>{{o.id}}</contact:id></contact:delete>"}
steps:
  - send: <delete><domain:delete><domain:name>{{o.user.name}}</domain:name></domain:delete></delete>
    pending: keep
    expect: {code: 1000, declined: [1001]}
  - send: <delete>{{xml row.delete}}</delete>
    expect: {absent: o}

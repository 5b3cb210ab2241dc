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

id: rst.epp-10.delete
title: After 1000 to its delete, a contact does not exist
covers: [rst-10-delete]
needs: [data-model:maximum]
given: {c: contact}
steps:
  - send: <delete><contact:delete><contact:id>{{c.id}}</contact:id></contact:delete></delete>
    pending: keep
    expect:
      either: [{code: 1000, absent: c}, {code: 1001}]
---
id: rst.epp-24.delete
title: After 1000 to its delete, a host does not exist
covers: [rst-24-delete]
given: {h: host}
steps:
  - send: <delete><host:delete><host:name>{{h.name}}</host:name></host:delete></delete>
    pending: keep
    expect:
      either: [{code: 1000, absent: h}, {code: 1001}]

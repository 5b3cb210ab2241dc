id: rst.epp-15.contact
title: A contact that a domain uses cannot be deleted
covers: [rst-15-linked]
given: {c: contact-in-use}
steps:
  - send: <delete><contact:delete><contact:id>{{c.id}}</contact:id></contact:delete></delete>
    expect: {refused: any, unchanged: [c, c.user]}
---
id: rst.epp-15.host
title: A host that a domain uses cannot be deleted
covers: [rst-15-linked]
given: {h: host-in-use}
steps:
  - send: <delete><host:delete><host:name>{{h.name}}</host:name></host:delete></delete>
    expect: {refused: any, unchanged: [h, h.user]}

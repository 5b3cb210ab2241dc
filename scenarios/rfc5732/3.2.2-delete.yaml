id: rfc5732.delete.unused
title: An unused {{row.name}} host is deleted
covers: [rfc5732-3.2.2-delete, rfc5732-3.2.2-answer]
given: {h: "{{row.kind}}"}
table:
  - {name: external, kind: host}
  - {name: subordinate, kind: host-with-glue}
steps:
  - send: <delete><host:delete><host:name>{{h.name}}</host:name></host:delete></delete>
    pending: keep
    expect:
      code: [1000, 1001]
      xpath: [not(//resData)]
      gone: h
---
id: rfc5732.delete.unknown
title: A delete of a host that does not exist draws 2303
covers: [rfc5732-3.2.2-error]
given: {h: free-host}
steps:
  - send: <delete><host:delete><host:name>{{h.name}}</host:name></host:delete></delete>
    expect: {code: 2303}
---
id: rfc5732.delete.linked
title: A host that a domain uses is not deleted
covers: [rfc5732-3.2.2-linked, rfc5732-3.2.2-delete]
given: {h: host-in-use}
steps:
  - send: <delete><host:delete><host:name>{{h.name}}</host:name></host:delete></delete>
    pending: keep
    expect:
      # Deleting it only warns; saying so and keeping it fails.
      either:
        - {refused: any, unchanged: [h, h.user]}
        - {code: [1000, 1001], gone: h}
      should: {code: [2304, 2305]}
---
id: rfc5732.delete.linked-by-another
title: A host that another registrar's domain uses is not deleted
covers: [rfc5732-3.2.2-linked, rfc5732-3.2.2-delete]
given:
  h: host-with-glue
  theirs: {kind: domain, as: b}
steps:
  - as: b
    setup: true
    send: |
      <update><domain:update>
        <domain:name>{{theirs.name}}</domain:name>
        <domain:add><domain:ns>{{h.ref}}</domain:ns></domain:add>
      </domain:update></update>
    expect: {declined: [2201, 2306, 2308]}
  - send: <delete><host:delete><host:name>{{h.name}}</host:name></host:delete></delete>
    pending: keep
    expect:
      # Deleting it only warns; saying so and keeping it fails.
      either:
        - {refused: any, unchanged: [h, theirs]}
        - {code: [1000, 1001], gone: h}
      should: {code: [2304, 2305]}
---
id: rfc5732.delete.create-again
title: A host created under a deleted one's name inherits nothing
covers: [rfc5732-3.2.2-delete, rfc5732-3.1.2-roid]
given: {h: host-with-glue}
let: {old: "{{h.roid}}"}
steps:
  - send: <delete><host:delete><host:name>{{h.name}}</host:name></host:delete></delete>
    setup: true
  - send: <create><host:create><host:name>{{h.name}}</host:name><host:addr>{{ipv4 2}}</host:addr></host:create></create>
    # The server may hold a deleted name back.
    expect: {declined: [2302, 2304, 2306, 2308]}
  - info: h
    expect:
      xpath: {//host:addr: "{{set (ipv4 2)}}", //host:roid: "{{not old}}"}

id: rfc5732.other-registrar.update
title: Another registrar cannot {{row.what}}
covers: [rfc5732-3.2-unauthorized, "{{row.covers}}"]
given: {h: shared-host-with-glue}
table:
  - name: address
    what: add an address to a host
    change: <host:add><host:addr>{{ipv4 2}}</host:addr></host:add>
    covers: rfc5732-3.2.5-error
  - name: status
    what: set a status on a host
    change: <host:add><host:status s="clientUpdateProhibited"/></host:add>
    covers: rfc5732-2.3-sponsor-only
  - name: rename
    what: rename a host
    change: <host:chg><host:name>new-{{h.name}}</host:name></host:chg>
    covers: rfc5732-3.2.5-error
steps:
  - as: b
    send: <update><host:update><host:name>{{h.name}}</host:name>{{xml row.change}}</host:update></update>
    expect: {code: 2201, unchanged: h}
---
id: rfc5732.other-registrar.delete
title: Another registrar cannot delete a subordinate host
covers: [rfc5732-3.2-unauthorized, rfc5732-3.2.2-error]
given: {h: shared-host-with-glue}
steps:
  - as: b
    send: <delete><host:delete><host:name>{{h.name}}</host:name></host:delete></delete>
    expect: {code: 2201, unchanged: h}
---
id: rfc5732.other-registrar.delete-external
title: Another registrar cannot delete an external host
covers: [rfc5732-3.2-unauthorized]
given: {h: shared-host}
steps:
  - as: b
    send: <delete><host:delete><host:name>{{h.name}}</host:name></host:delete></delete>
    # Where each registrar has external hosts of its own, this one has no such host.
    expect: {code: [2201, 2303], unchanged: h}
---
# The RFC does not say who may create a host under a domain, so this only warns.
id: rfc5732.other-registrar.create-under-domain
title: Another registrar cannot put glue under a domain
covers: [rfc5732-3.2-confirm-authority]
given:
  parent: shared-host-parent
  h: {kind: new-host, under: "{{parent.name}}"}
steps:
  - as: b
    send: <create><host:create><host:name>{{h.name}}</host:name><host:addr>{{ipv4 1}}</host:addr></host:create></create>
    expect: {refused: [2201, 2305, 2306, 2308], absent: h}
---
id: rfc5732.other-registrar.rename-under-domain
title: A host cannot be renamed into another registrar's domain
covers: [rfc5732-3.2-confirm-authority]
given:
  theirs: {kind: shared-domain, as: b}
  h: shared-host-with-glue
steps:
  - send: |
      <update><host:update>
        <host:name>{{h.name}}</host:name>
        <host:chg><host:name>moved.{{theirs.name}}</host:name></host:chg>
      </host:update></update>
    expect: {refused: [2102, 2201, 2305, 2306, 2308], unchanged: h}

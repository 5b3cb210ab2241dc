id: rst.epp-25.address
title: Another registrar's host under a domain, with an address, is refused
covers: [rst-25-sponsor]
needs: [offers:host]
given:
  parent: shared-host-parent
  h: {kind: new-host, under: "{{parent.name}}"}
steps:
  - as: b
    send: <create><host:create><host:name>{{h.name}}</host:name><host:addr>{{ipv4 1}}</host:addr></host:create></create>
    expect: {refused: any, absent: h}
---
id: rst.epp-25.no-address
title: Another registrar's host under a domain, with no address, is refused or goes to the domain's sponsor
covers: [rst-25-sponsor]
needs: [offers:host]
given:
  parent: shared-host-parent
  h: {kind: new-host, under: "{{parent.name}}"}
steps:
  - as: b
    send: <create><host:create><host:name>{{h.name}}</host:name></host:create></create>
    expect:
      either:
        - {refused: any, absent: h}
        - code: [1000, 1001]
          changed: {h: {xpath: {//host:clID: "{{a.id}}"}}}
---
id: rst.epp-26.wide-glue
title: Another registrar cannot put an address under a domain that is delegated elsewhere
covers: [rst-26-glue]
needs: [offers:host, name-servers:2]
given:
  d: {kind: shared-domain, name_servers: 2}
  h: {kind: new-host, under: "{{d.name}}"}
steps:
  - as: b
    send: <create><host:create><host:name>{{h.name}}</host:name><host:addr>{{ipv4 1}}</host:addr></host:create></create>
    expect: {refused: any, absent: h, unchanged: d}
---
id: rst.epp-27.glueless-delegation
title: A domain cannot be delegated to a subordinate host that another registrar tried to make with no address
covers: [rst-27-glueless]
needs: [offers:host, name-servers:3]
given:
  d: {kind: shared-domain, name_servers: 2}
  h: {kind: new-host, under: "{{d.name}}"}
steps:
  - as: b
    send: <create><host:create><host:name>{{h.name}}</host:name></host:create></create>
    expect:
      either: [{refused: any, absent: h}, {code: [1000, 1001]}]
  - send: |
      <update><domain:update>
        <domain:name>{{d.name}}</domain:name>
        <domain:add><domain:ns>{{h.ref}}</domain:ns></domain:add>
      </domain:update></update>
    expect: {refused: any, unchanged: d}

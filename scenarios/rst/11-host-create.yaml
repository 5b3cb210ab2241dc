id: rst.epp-11.external
title: A host can be created under .icann, where ICANN puts its name servers
covers: [rst-11-create]
needs: [offers:host]
let: {server: "ns.eppspec-{{unique}}.icann"}
steps:
  - send: <create><host:create><host:name>{{server}}</host:name></host:create></create>
  - send: <info><host:info><host:name>{{server}}</host:name></host:info></info>
    expect:
      xpath: {//host:infData/host:name: "{{nocase server}}", //host:addr: "{{absent}}"}
---
id: rst.epp-11.subordinate
title: A subordinate host can be created with one IP{{row.name}} address
covers: [rst-11-create]
needs: [offers:host]
given:
  parent: shared-host-parent
  h: {kind: new-host, under: "{{parent.name}}"}
table:
  - {name: v4, address: "{{ipv4 2}}"}
  - {name: v6, address: "{{ipv6 2}}"}
steps:
  - send: |
      <create><host:create>
        <host:name>{{h.name}}</host:name>
        <host:addr ip="{{row.name}}">{{row.address}}</host:addr>
      </host:create></create>
  - info: h
    expect:
      xpath: {//host:infData/host:name: "{{h.name}}", //host:addr: "{{set (ip row.address)}}"}
---
id: rst.epp-11.address
title: A host with {{row.what}} is refused
covers: [rst-11-address]
needs: [offers:host]
given:
  parent: shared-host-parent
  h: {kind: new-host, under: "{{parent.name}}"}
table:
  - {name: letters, what: letters for octets, ip: v4, address: "w.x.y.z"}
  - {name: v4-loopback, what: the IPv4 loopback address, ip: v4, address: "127.0.0.1"}
  - {name: unspecified, what: the unspecified IPv6 address, ip: v6, address: "::"}
  - {name: v6-loopback, what: the IPv6 loopback address, ip: v6, address: "::1"}
  - {name: v6-empty, what: an empty IPv6 address, ip: v6, address: ""}
steps:
  - send: |
      <create><host:create>
        <host:name>{{h.name}}</host:name>
        <host:addr ip="{{row.ip}}">{{row.address}}</host:addr>
      </host:create></create>
    expect: {refused: any, absent: h}

id: rst.epp-14.host-objects
title: A server that uses host attributes refuses host objects in a create
covers: [rst-14-name-servers]
needs: [hosts:attributes, name-servers:2]
given: {n: {kind: new-domain, name_servers: 2}}
steps:
  - send: |
      <create><domain:create>
        <domain:name>{{n.name}}</domain:name>
        <domain:period unit="y">{{policy.periods.min}}</domain:period>
        <domain:ns><domain:hostObj>{{n.ns1}}</domain:hostObj><domain:hostObj>{{n.ns2}}</domain:hostObj></domain:ns>
        {{n.contacts}}{{n.auth}}
      </domain:create></create>
    expect: {refused: any, absent: n}
---
id: rst.epp-14.external-attributes
title: A create takes host attributes under .icann, where ICANN puts its name servers
covers: [rst-14-name-servers]
needs: [hosts:attributes, name-servers:2]
given: {n: new-domain}
let: {first: "ns.eppspec-{{unique}}.icann", second: "ns.eppspec-{{unique}}.icann"}
steps:
  - send: |
      <create><domain:create>
        <domain:name>{{n.name}}</domain:name>
        <domain:period unit="y">{{policy.periods.min}}</domain:period>
        <domain:ns>
          <domain:hostAttr><domain:hostName>{{first}}</domain:hostName></domain:hostAttr>
          <domain:hostAttr><domain:hostName>{{second}}</domain:hostName></domain:hostAttr>
        </domain:ns>
        {{n.contacts}}{{n.auth}}
      </domain:create></create>
    expect:
      changed: {n: {xpath: {//domain:hostName: "{{set (nocase first) (nocase second)}}"}}}
---
id: rst.epp-14.glue
title: A create takes a subordinate host attribute with one IP{{row.name}} address
covers: [rst-14-name-servers]
needs: [hosts:attributes, name-servers:3]
given: {n: {kind: new-domain, name_servers: 2}}
table:
  - {name: v4, address: "{{ipv4 2}}"}
  - {name: v6, address: "{{ipv6 2}}"}
steps:
  - send: |
      <create><domain:create>
        <domain:name>{{n.name}}</domain:name>
        <domain:period unit="y">{{policy.periods.min}}</domain:period>
        <domain:ns>
          <domain:hostAttr><domain:hostName>{{n.ns1}}</domain:hostName></domain:hostAttr>
          <domain:hostAttr><domain:hostName>{{n.ns2}}</domain:hostName></domain:hostAttr>
          <domain:hostAttr>
            <domain:hostName>ns.{{n.name}}</domain:hostName>
            <domain:hostAddr ip="{{row.name}}">{{row.address}}</domain:hostAddr>
          </domain:hostAttr>
        </domain:ns>
        {{n.contacts}}{{n.auth}}
      </domain:create></create>
    expect:
      changed:
        n:
          xpath:
            //domain:hostAttr[domain:hostAddr]/domain:hostName: ns.{{n.name}}
            //domain:hostAddr: "{{set (ip row.address)}}"
---
id: rst.epp-14.no-glue
title: A create with a subordinate host attribute that has no address is refused
covers: [rst-14-name-servers]
needs: [hosts:attributes, name-servers:3]
given: {n: {kind: new-domain, name_servers: 2}}
steps:
  - send: |
      <create><domain:create>
        <domain:name>{{n.name}}</domain:name>
        <domain:period unit="y">{{policy.periods.min}}</domain:period>
        <domain:ns>
          <domain:hostAttr><domain:hostName>{{n.ns1}}</domain:hostName></domain:hostAttr>
          <domain:hostAttr><domain:hostName>{{n.ns2}}</domain:hostName></domain:hostAttr>
          <domain:hostAttr>
            <domain:hostName>ns.{{n.name}}</domain:hostName>
          </domain:hostAttr>
        </domain:ns>
        {{n.contacts}}{{n.auth}}
      </domain:create></create>
    expect: {refused: any, absent: n}
---
id: rst.epp-14.bad-glue
title: A create whose host attribute has {{row.what}} is refused
covers: [rst-14-name-servers]
needs: [hosts:attributes, name-servers:3]
given: {n: {kind: new-domain, name_servers: 2}}
table:
  - {name: v6-as-v4, what: an IPv6 address marked v4, ip: v4, address: "{{ipv6 1}}"}
  - {name: three-octets, what: three octets, ip: v4, address: "192.0.2"}
  - {name: five-octets, what: five octets, ip: v4, address: "{{ipv4 2}}.9"}
  - {name: letters, what: letters for octets, ip: v4, address: "w.x.y.z"}
  - {name: large-octet, what: an octet over 255, ip: v4, address: "192.0.2.300"}
  - {name: v4-as-v6, what: an IPv4 address marked v6, ip: v6, address: "{{ipv4 2}}"}
  - {name: unspecified, what: the unspecified IPv6 address, ip: v6, address: "::"}
  - {name: v6-loopback, what: the IPv6 loopback address, ip: v6, address: "::1"}
  - {name: not-hex, what: a digit that is not hexadecimal, ip: v6, address: "2001:db8::5z"}
  - {name: two-gaps, what: two gaps in an IPv6 address, ip: v6, address: "ab::cd::ef"}
steps:
  - send: |
      <create><domain:create>
        <domain:name>{{n.name}}</domain:name>
        <domain:period unit="y">{{policy.periods.min}}</domain:period>
        <domain:ns>
          <domain:hostAttr><domain:hostName>{{n.ns1}}</domain:hostName></domain:hostAttr>
          <domain:hostAttr><domain:hostName>{{n.ns2}}</domain:hostName></domain:hostAttr>
          <domain:hostAttr>
            <domain:hostName>ns.{{n.name}}</domain:hostName>
            <domain:hostAddr ip="{{row.ip}}">{{row.address}}</domain:hostAddr>
          </domain:hostAttr>
        </domain:ns>
        {{n.contacts}}{{n.auth}}
      </domain:create></create>
    expect: {refused: any, absent: n}

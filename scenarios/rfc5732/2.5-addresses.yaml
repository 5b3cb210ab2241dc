id: rfc5732.address.valid
title: A host is created with {{row.what}}
covers: ["{{row.covers}}", rfc5732-3.2.1-create]
given:
  parent: shared-host-parent
  h: {kind: new-host, under: "{{parent.name}}"}
table:
  - {name: v6, what: an IPv6 address alone, ip: v6, addr: "{{ipv6 1}}", covers: rfc5732-2.5-ipv6}
  - {name: v6-capitals, what: an IPv6 address in capitals, ip: v6, addr: "{{upper (ipv6 1)}}", covers: rfc5732-2.5-ipv6}
steps:
  - send: |
      <create><host:create>
        <host:name>{{h.name}}</host:name>
        <host:addr ip="{{row.ip}}">{{row.addr}}</host:addr>
      </host:create></create>
    expect: {declined: [2102, 2306, 2308]}
  - info: h
    expect:
      xpath:
        //host:addr: "{{set (ip row.addr)}}"
        # A reply may leave out ip="v4", the default.
        "//host:addr[@ip={{row.ip}} or not(@ip) and {{row.ip}}='v4']": "{{present}}"
---
id: rfc5732.address.default-type
title: An address with no ip attribute is taken as IPv4
covers: [rfc5732-3.2.1-default-v4]
given:
  parent: shared-host-parent
  h: {kind: new-host, under: "{{parent.name}}"}
steps:
  - send: <create><host:create><host:name>{{h.name}}</host:name><host:addr>{{ipv4 1}}</host:addr></host:create></create>
  - info: h
    expect:
      xpath: {//host:addr: "{{set (ipv4 1)}}", //host:addr/@ip: "{{optional 'v4'}}"}
---
id: rfc5732.address.invalid
title: A create with {{row.what}} is refused
covers: ["{{row.covers}}", rfc5732-3.2.1-error]
given:
  parent: shared-host-parent
  h: {kind: new-host, under: "{{parent.name}}"}
table:
  - {name: v4-octet, what: an octet of 256, ip: v4, addr: 192.0.2.256, covers: rfc5732-2.5-ipv4}
  - {name: v4-three-octets, what: three octets, ip: v4, addr: 192.0.2, covers: rfc5732-2.5-ipv4}
  - {name: v4-five-octets, what: five octets, ip: v4, addr: "{{ipv4 1}}.7", covers: rfc5732-2.5-ipv4}
  - {name: v6-as-v4, what: an IPv6 address marked v4, ip: v4, addr: "{{ipv6 1}}", covers: rfc5732-2.5-ipv4}
  - {name: v4-as-v6, what: an IPv4 address marked v6, ip: v6, addr: "{{ipv4 1}}", covers: rfc5732-2.5-ipv6}
  - {name: v6-two-gaps, what: two gaps in an IPv6 address, ip: v6, addr: "2001:db8::7::1", covers: rfc5732-2.5-ipv6}
  - {name: v6-not-hex, what: a g in an IPv6 address, ip: v6, addr: "{{ipv6 1}}g", covers: rfc5732-2.5-ipv6}
  - {name: empty, what: an empty address, ip: v4, addr: "", covers: rfc5732-4-schema}
  - {name: unknown-type, what: an address of type v5, ip: v5, addr: "{{ipv4 1}}", covers: rfc5732-4-schema}
steps:
  - send: |
      <create><host:create>
        <host:name>{{h.name}}</host:name>
        <host:addr ip="{{row.ip}}">{{row.addr}}</host:addr>
      </host:create></create>
    expect: {refused: [2001, 2003, 2004, 2005, 2306], absent: h}
---
id: rfc5732.address.not-public
title: A private address is either stored or refused outright
covers: [rfc5732-2.5-non-public, rfc5732-3.2.5-addresses]
given: {h: host-with-glue}
steps:
  - send: |
      <update><host:update>
        <host:name>{{h.name}}</host:name>
        <host:add><host:addr>10.57.32.1</host:addr></host:add>
      </host:update></update>
    expect:
      either:
        - {refused: [2306, 2308], unchanged: h}
        - code: [1000, 1001]
          changed:
            h: {only: addr, xpath: {//host:addr: "{{set h.addr '10.57.32.1'}}"}}
---
id: rfc5732.address.not-needed
title: An external host needs no address
covers: [rfc5732-2.5-glue-only]
given: {h: new-host}
steps:
  - send: <create><host:create><host:name>{{h.name}}</host:name></host:create></create>
  - info: h
    expect:
      xpath: {//host:infData/host:name: "{{h.name}}", //host:addr: "{{absent}}"}
---
id: rfc5732.address.on-external-host
title: An address for an external host is either stored or refused outright
covers: [rfc5732-3.2.1-address-policy, rfc5732-3.2.5-addresses]
given: {h: host}
steps:
  - send: |
      <update><host:update>
        <host:name>{{h.name}}</host:name>
        <host:add><host:addr>{{ipv4 1}}</host:addr></host:add>
      </host:update></update>
    expect:
      either:
        - {refused: [2102, 2201, 2304, 2306, 2308], unchanged: h}
        - code: [1000, 1001]
          changed:
            h: {only: addr, xpath: {//host:addr: "{{set (ipv4 1)}}"}}

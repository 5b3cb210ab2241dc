id: rst.epp-13.add-and-remove
title: A host takes an IP{{row.name}} address, and gives it up once but not twice
covers: [rst-13-change, rst-13-address]
given: {h: host-with-glue}
table:
  - {name: v4, address: "{{ipv4 2}}"}
  - {name: v6, address: "{{ipv6 2}}"}
steps:
  - send: |
      <update><host:update>
        <host:name>{{h.name}}</host:name>
        <host:add><host:addr ip="{{row.name}}">{{row.address}}</host:addr></host:add>
      </host:update></update>
    expect:
      changed: {h: {only: addr, xpath: {//host:addr: "{{set h.addr (ip row.address)}}"}}}
  - send: &remove |
      <update><host:update>
        <host:name>{{h.name}}</host:name>
        <host:rem><host:addr ip="{{row.name}}">{{row.address}}</host:addr></host:rem>
      </host:update></update>
    expect:
      changed: {h: {only: addr, xpath: {//host:addr: "{{set h.addr}}"}}}
  - send: *remove
    expect: {refused: any, unchanged: h}
---
id: rst.epp-13.address
title: An update cannot give a host {{row.what}}
covers: [rst-13-address]
given: {h: shared-host-with-glue}
table:
  - {name: v6-as-v4, what: an IPv6 address marked v4, ip: v4, address: "{{ipv6 1}}"}
  - {name: three-octets, what: three octets, ip: v4, address: "192.0.2"}
  - {name: five-octets, what: five octets, ip: v4, address: "{{ipv4 2}}.9"}
  - {name: letters, what: letters for octets, ip: v4, address: "w.x.y.z"}
  - {name: large-octet, what: an octet over 255, ip: v4, address: "192.0.2.300"}
  - {name: v4-empty, what: an empty IPv4 address, ip: v4, address: ""}
  - {name: v4-as-v6, what: an IPv4 address marked v6, ip: v6, address: "{{ipv4 2}}"}
  - {name: unspecified, what: the unspecified IPv6 address, ip: v6, address: "::"}
  - {name: v6-loopback, what: the IPv6 loopback address, ip: v6, address: "::1"}
  - {name: not-hex, what: a digit that is not hexadecimal, ip: v6, address: "2001:db8::5z"}
  - {name: two-gaps, what: two gaps in an IPv6 address, ip: v6, address: "ab::cd::ef"}
  - {name: unknown-version, what: an unknown ip attribute, ip: v7, address: "{{ipv4 2}}"}
steps:
  - send: |
      <update><host:update>
        <host:name>{{h.name}}</host:name>
        <host:add><host:addr ip="{{row.ip}}">{{row.address}}</host:addr></host:add>
      </host:update></update>
    expect: {refused: any, unchanged: h}
---
id: rst.epp-13.prohibitions
title: A host takes both client prohibitions, and gives them up one by one
covers: [rst-13-change]
given: {h: host-for-status}
steps:
  - send: |
      <update><host:update>
        <host:name>{{h.name}}</host:name>
        <host:add>
          <host:status s="clientDeleteProhibited"/>
          <host:status s="clientUpdateProhibited"/>
        </host:add>
      </host:update></update>
    expect:
      changed: {h: {only: status, xpath: {//host:status/@s: "{{includes 'clientDeleteProhibited' 'clientUpdateProhibited'}}"}}}
  - send: |
      <update><host:update>
        <host:name>{{h.name}}</host:name>
        <host:rem><host:status s="clientUpdateProhibited"/></host:rem>
      </host:update></update>
    expect:
      changed: {h: {only: status, xpath: {//host:status/@s: "{{excludes 'clientUpdateProhibited'}}"}}}
  - send: |
      <update><host:update>
        <host:name>{{h.name}}</host:name>
        <host:rem><host:status s="clientDeleteProhibited"/></host:rem>
      </host:update></update>
    expect:
      changed: {h: {only: status, xpath: {//host:status/@s: "{{excludes 'clientDeleteProhibited'}}"}}}
---
id: rst.epp-13.status
title: A host with no client status cannot be {{row.verb}} {{row.status}}
covers: [rst-13-status]
given: {h: shared-host-with-glue}
table:
  - {name: add-ok, op: add, verb: given, status: ok}
  - {name: add-client-hold, op: add, verb: given, status: clientHold}
  - {name: add-pending-create, op: add, verb: given, status: pendingCreate}
  - {name: add-pending-delete, op: add, verb: given, status: pendingDelete}
  - {name: add-pending-transfer, op: add, verb: given, status: pendingTransfer}
  - {name: add-server-delete-prohibited, op: add, verb: given, status: serverDeleteProhibited}
  - {name: add-invented, op: add, verb: given, status: clientAsleep}
  - {name: remove-client-hold, op: rem, verb: relieved of, status: clientHold}
  - {name: remove-linked, op: rem, verb: relieved of, status: linked}
  - {name: remove-ok, op: rem, verb: relieved of, status: ok}
  - {name: remove-pending-create, op: rem, verb: relieved of, status: pendingCreate}
  - {name: remove-pending-delete, op: rem, verb: relieved of, status: pendingDelete}
  - {name: remove-pending-transfer, op: rem, verb: relieved of, status: pendingTransfer}
  - {name: remove-pending-update, op: rem, verb: relieved of, status: pendingUpdate}
  - {name: remove-server-delete-prohibited, op: rem, verb: relieved of, status: serverDeleteProhibited}
  - {name: remove-server-update-prohibited, op: rem, verb: relieved of, status: serverUpdateProhibited}
  - {name: remove-invented, op: rem, verb: relieved of, status: clientAsleep}
steps:
  - send: |
      <update><host:update>
        <host:name>{{h.name}}</host:name>
        <host:{{xml row.op}}><host:status s="{{row.status}}"/></host:{{xml row.op}}>
      </host:update></update>
    expect: {refused: any, unchanged: h}

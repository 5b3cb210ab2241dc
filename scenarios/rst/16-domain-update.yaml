id: rst.epp-16.client-statuses
title: A domain takes all five client statuses, refuses one again, and gives them all up
covers: [rst-16-status]
given: {d: {kind: domain, for: status}}
steps:
  - send: |
      <update><domain:update>
        <domain:name>{{d.name}}</domain:name>
        <domain:add>
          <domain:status s="clientHold"/>
          <domain:status s="clientDeleteProhibited"/>
          <domain:status s="clientRenewProhibited"/>
          <domain:status s="clientTransferProhibited"/>
          <domain:status s="clientUpdateProhibited"/>
        </domain:add>
      </domain:update></update>
    expect:
      changed: {d: {only: status, xpath: {//domain:status/@s: "{{includes 'clientHold' 'clientDeleteProhibited' 'clientRenewProhibited' 'clientTransferProhibited' 'clientUpdateProhibited'}}"}}}
  - send: |
      <update><domain:update>
        <domain:name>{{d.name}}</domain:name>
        <domain:add><domain:status s="clientHold"/></domain:add>
      </domain:update></update>
    expect: {refused: any, unchanged: d}
  - send: |
      <update><domain:update>
        <domain:name>{{d.name}}</domain:name>
        <domain:rem><domain:status s="clientUpdateProhibited"/></domain:rem>
      </domain:update></update>
    expect:
      changed:
        d:
          only: status
          xpath:
            "//domain:status[starts-with(@s, 'client')]/@s": "{{set 'clientHold' 'clientDeleteProhibited' 'clientRenewProhibited' 'clientTransferProhibited'}}"
  - send: |
      <update><domain:update>
        <domain:name>{{d.name}}</domain:name>
        <domain:rem>
          <domain:status s="clientHold"/>
          <domain:status s="clientDeleteProhibited"/>
          <domain:status s="clientRenewProhibited"/>
          <domain:status s="clientTransferProhibited"/>
        </domain:rem>
      </domain:update></update>
    expect:
      changed: {d: {only: status, xpath: {//domain:status/@s: "{{excludes 'clientHold' 'clientDeleteProhibited' 'clientRenewProhibited' 'clientTransferProhibited'}}"}}}
---
id: rst.epp-16.status
title: A domain with no client status cannot be {{row.verb}} {{row.status}}
covers: [rst-16-status]
given: {d: shared-domain}
table:
  - {name: add-pending-create, op: add, verb: given, status: pendingCreate}
  - {name: add-pending-update, op: add, verb: given, status: pendingUpdate}
  - {name: remove-invented, op: rem, verb: relieved of, status: clientAsleep}
steps:
  - send: |
      <update><domain:update>
        <domain:name>{{d.name}}</domain:name>
        <domain:{{xml row.op}}><domain:status s="{{row.status}}"/></domain:{{xml row.op}}>
      </domain:update></update>
    expect: {refused: any, unchanged: d}
---
id: rst.epp-16.registrant
title: A domain's registrant can be changed, which no registry may decline
covers: [rst-16-registrant]
needs: ["domain-contacts:registrant"]
given: {c: contact, d: domain}
steps:
  - send: |
      <update><domain:update>
        <domain:name>{{d.name}}</domain:name>
        <domain:chg><domain:registrant>{{c.id}}</domain:registrant></domain:chg>
      </domain:update></update>
    expect:
      changed: {d: {only: [registrant, status, authInfo], xpath: {//domain:registrant: "{{c.id}}"}}}
---
id: rst.epp-16.name-server
title: An external name server can be added once and removed once
covers: [rst-16-name-servers]
needs: [name-servers:3]
given: {h: shared-name-server, d: {kind: domain, name_servers: 2}}
steps:
  - send: &add |
      <update><domain:update>
        <domain:name>{{d.name}}</domain:name>
        <domain:add><domain:ns>{{h.ref}}</domain:ns></domain:add>
      </domain:update></update>
    expect:
      changed: {d: {only: ns, xpath: {//domain:hostObj | //domain:hostName: "{{includes h.name d.ns1 d.ns2}}"}}}
  - send: *add
    expect: {refused: any, unchanged: d}
  - send: &remove |
      <update><domain:update>
        <domain:name>{{d.name}}</domain:name>
        <domain:rem><domain:ns>{{h.ref}}</domain:ns></domain:rem>
      </domain:update></update>
    expect:
      changed:
        d:
          only: ns
          xpath:
            - //domain:hostObj | //domain:hostName: "{{excludes h.name}}"
            - //domain:hostObj | //domain:hostName: "{{includes d.ns1 d.ns2}}"
  - send: *remove
    expect: {refused: any, unchanged: d}
---
id: rst.epp-16.glue
title: An update adds a subordinate host attribute with one IP{{row.name}} address, and removes it
covers: [rst-16-name-servers]
needs: [hosts:attributes, name-servers:3]
given: {d: {kind: domain, name_servers: 2}}
table:
  - {name: v4, address: "{{ipv4 2}}"}
  - {name: v6, address: "{{ipv6 2}}"}
steps:
  - send: |
      <update><domain:update>
        <domain:name>{{d.name}}</domain:name>
        <domain:add><domain:ns><domain:hostAttr>
          <domain:hostName>ns.{{d.name}}</domain:hostName>
          <domain:hostAddr ip="{{row.name}}">{{row.address}}</domain:hostAddr>
        </domain:hostAttr></domain:ns></domain:add>
      </domain:update></update>
    expect:
      changed: {d: {only: [ns, host], xpath: {//domain:hostAddr: "{{set (ip row.address)}}"}}}
  - send: |
      <update><domain:update>
        <domain:name>{{d.name}}</domain:name>
        <domain:rem><domain:ns><domain:hostAttr>
          <domain:hostName>ns.{{d.name}}</domain:hostName>
        </domain:hostAttr></domain:ns></domain:rem>
      </domain:update></update>
    expect:
      changed: {d: {only: [ns, host], xpath: {//domain:hostAddr: "{{absent}}"}}}
---
id: rst.epp-16.no-glue
title: An update cannot add a subordinate host attribute that has no address
covers: [rst-16-name-servers]
needs: [hosts:attributes, name-servers:3]
given: {d: {kind: shared-domain, name_servers: 2}}
steps:
  - send: |
      <update><domain:update>
        <domain:name>{{d.name}}</domain:name>
        <domain:add><domain:ns><domain:hostAttr>
          <domain:hostName>ns.{{d.name}}</domain:hostName>
        </domain:hostAttr></domain:ns></domain:add>
      </domain:update></update>
    expect: {refused: any, unchanged: d}
---
id: rst.epp-16.bad-glue
title: An update cannot add a host attribute with {{row.what}}
covers: [rst-16-name-servers]
needs: [hosts:attributes, name-servers:3]
given: {d: {kind: shared-domain, name_servers: 2}}
table:
  - {name: three-octets, what: three octets, ip: v4, address: "192.0.2"}
  - {name: five-octets, what: five octets, ip: v4, address: "{{ipv4 2}}.9"}
  - {name: letters, what: letters for octets, ip: v4, address: "w.x.y.z"}
  - {name: v4-empty, what: an empty IPv4 address, ip: v4, address: ""}
  - {name: v4-loopback, what: the IPv4 loopback address, ip: v4, address: "127.0.0.1"}
  - {name: unspecified, what: the unspecified IPv6 address, ip: v6, address: "::"}
  - {name: v6-loopback, what: the IPv6 loopback address, ip: v6, address: "::1"}
  - {name: not-hex, what: a digit that is not hexadecimal, ip: v6, address: "2001:db8::5z"}
  - {name: two-gaps, what: two gaps in an IPv6 address, ip: v6, address: "ab::cd::ef"}
  - {name: v6-empty, what: an empty IPv6 address, ip: v6, address: ""}
steps:
  - send: |
      <update><domain:update>
        <domain:name>{{d.name}}</domain:name>
        <domain:add><domain:ns><domain:hostAttr>
          <domain:hostName>ns.{{d.name}}</domain:hostName>
          <domain:hostAddr ip="{{row.ip}}">{{row.address}}</domain:hostAddr>
        </domain:hostAttr></domain:ns></domain:add>
      </domain:update></update>
    expect: {refused: any, unchanged: d}

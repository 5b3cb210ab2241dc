id: rfc5731.ns.attributes-refused-on-create
title: A server that offers host objects refuses host attributes in a create
covers: [rfc5731-1.1-no-attributes, rfc5731-1.1-one-form]
needs: [offers:host]
given: {n: new-domain}
steps:
  - send: |
      <create><domain:create>
        <domain:name>{{n.name}}</domain:name>
        <domain:period unit="y">{{policy.periods.min}}</domain:period>
        <domain:ns>
          <domain:hostAttr><domain:hostName>{{unique}}.{{external_zone}}</domain:hostName></domain:hostAttr>
          <domain:hostAttr><domain:hostName>{{unique}}.{{external_zone}}</domain:hostName></domain:hostAttr>
        </domain:ns>
        {{n.contacts}}{{n.auth}}
      </domain:create></create>
    expect: {refused: [2102, 2306, 2308, 2001], absent: n}
---
id: rfc5731.ns.attributes-refused-on-update
title: A server that offers host objects refuses host attributes in an update
covers: [rfc5731-1.1-no-attributes, rfc5731-1.1-one-form]
needs: [offers:host]
given: {d: shared-domain}
steps:
  - send: |
      <update><domain:update>
        <domain:name>{{d.name}}</domain:name>
        <domain:add><domain:ns>
          <domain:hostAttr><domain:hostName>{{unique}}.{{external_zone}}</domain:hostName></domain:hostAttr>
          <domain:hostAttr><domain:hostName>{{unique}}.{{external_zone}}</domain:hostName></domain:hostAttr>
        </domain:ns></domain:add>
      </domain:update></update>
    expect: {refused: [2102, 2306, 2308, 2001], unchanged: d}
---
id: rfc5731.ns.objects-refused
title: A server that uses host attributes refuses a host object
covers: [rfc5731-1.1-one-form]
needs: [hosts:attributes]
given: {d: shared-domain}
steps:
  - send: |
      <update><domain:update>
        <domain:name>{{d.name}}</domain:name>
        <domain:add><domain:ns>
          <domain:hostObj>{{unique}}.{{external_zone}}</domain:hostObj>
          <domain:hostObj>{{unique}}.{{external_zone}}</domain:hostObj>
        </domain:ns></domain:add>
      </domain:update></update>
    expect: {refused: [2102, 2303, 2306, 2307, 2308, 2001], unchanged: d}
---
id: rfc5731.ns.content
title: An ns element with {{row.what}} is refused
covers: [rfc5731-1.1-ns-content, rfc5731-4-schema]
given: {d: shared-domain, h: shared-name-server}
table:
  - {name: empty, what: no name server, ns: ""}
  - name: both-forms
    what: a host object and a host attribute
    ns: |
      <domain:hostObj>{{h.name}}</domain:hostObj>
      <domain:hostAttr><domain:hostName>{{unique}}.{{external_zone}}</domain:hostName></domain:hostAttr>
steps:
  - send: |
      <update><domain:update>
        <domain:name>{{d.name}}</domain:name>
        <domain:add><domain:ns>{{xml row.ns}}</domain:ns></domain:add>
      </domain:update></update>
    expect: {refused: [2001, 2003, 2102, 2306], unchanged: d}
---
id: rfc5731.ns.external-attribute
title: A host attribute outside the registry needs no address
covers: [rfc5731-1.1-glue-only]
needs: [not offers:host, name-servers:3]
given: {d: {kind: domain, name_servers: 2}}
let: {server: "{{unique}}.{{external_zone}}"}
steps:
  - send: |
      <update><domain:update>
        <domain:name>{{d.name}}</domain:name>
        <domain:add><domain:ns>
          <domain:hostAttr><domain:hostName>{{server}}</domain:hostName></domain:hostAttr>
        </domain:ns></domain:add>
      </domain:update></update>
    expect:
      changed:
        d:
          only: ns
          xpath: {//domain:hostName: "{{includes d.ns1 d.ns2 server}}", //domain:hostAddr: "{{absent}}"}
---
id: rfc5731.ns.glue
title: A host attribute keeps {{row.what}}
covers: [rfc5731-1.1-attributes, rfc5731-1.1-addresses]
needs: [not offers:host, name-servers:3]
given: {d: {kind: domain, name_servers: 2}}
table:
  - name: default-version
    what: an address with no ip attribute, as IPv4
    addresses: <domain:hostAddr>{{ipv4 1}}</domain:hostAddr>
    v4: "{{ip (ipv4 1)}}"
    v6: "{{absent}}"
  - name: both-versions
    what: an IPv4 and an IPv6 address
    addresses: <domain:hostAddr ip="v4">{{ipv4 1}}</domain:hostAddr><domain:hostAddr ip="v6">{{ipv6 1}}</domain:hostAddr>
    v4: "{{ip (ipv4 1)}}"
    v6: "{{ip (ipv6 1)}}"
steps:
  - send: |
      <update><domain:update>
        <domain:name>{{d.name}}</domain:name>
        <domain:add><domain:ns><domain:hostAttr>
          <domain:hostName>ns.{{d.name}}</domain:hostName>{{xml row.addresses}}
        </domain:hostAttr></domain:ns></domain:add>
      </domain:update></update>
    expect:
      declined: [2102, 2306, 2308]
      changed:
        d:
          only: [ns, host]
          xpath:
            //domain:hostAttr[domain:hostAddr]/domain:hostName: ns.{{d.name}}
            //domain:hostAddr[not(@ip='v6')]: "{{row.v4}}"
            //domain:hostAddr[@ip='v6']: "{{row.v6}}"
---
id: rfc5731.ns.bad-glue
title: A host attribute with {{row.what}} is refused
covers: [rfc5731-1.1-addresses]
needs: [hosts:attributes, name-servers:3]
given: {d: {kind: shared-domain, name_servers: 2}}
table:
  - {name: octet-too-large, what: an octet over 255, ip: v4, address: 192.0.2.256}
  - {name: v6-as-v4, what: an IPv6 address marked v4, ip: v4, address: "{{ipv6 1}}"}
  - {name: v4-as-v6, what: an IPv4 address marked v6, ip: v6, address: "{{ipv4 1}}"}
  - {name: unknown-version, what: an unknown ip attribute, ip: v5, address: "{{ipv4 1}}"}
steps:
  - send: |
      <update><domain:update>
        <domain:name>{{d.name}}</domain:name>
        <domain:add><domain:ns><domain:hostAttr>
          <domain:hostName>ns.{{d.name}}</domain:hostName>
          <domain:hostAddr ip="{{row.ip}}">{{row.address}}</domain:hostAddr>
        </domain:hostAttr></domain:ns></domain:add>
      </domain:update></update>
    expect: {refused: [2005, 2004, 2001, 2306], unchanged: d}
---
id: rfc5731.ns.bad-attribute-name
title: A host attribute whose name is no host name is refused
covers: [rfc5731-2.1-name-syntax]
needs: [hosts:attributes, name-servers:3]
given: {d: {kind: shared-domain, name_servers: 2}}
steps:
  - send: |
      <update><domain:update>
        <domain:name>{{d.name}}</domain:name>
        <domain:add><domain:ns>
          <domain:hostAttr><domain:hostName>-{{unique}}!.{{external_zone}}</domain:hostName></domain:hostAttr>
        </domain:ns></domain:add>
      </domain:update></update>
    expect: {refused: [2005, 2004, 2001, 2306], unchanged: d}
---
id: rfc5731.ns.own-subordinate-host
title: A domain delegated to its own subordinate host lists it in both roles
covers: [rfc5731-3.1.2-subordinate-hosts, rfc5731-3.2.5-name-servers]
needs: [hosts:objects, name-servers:3]
given: {d: domain-with-host}
steps:
  - send: |
      <update><domain:update>
        <domain:name>{{d.name}}</domain:name>
        <domain:add><domain:ns>{{d.child.ref}}</domain:ns></domain:add>
      </domain:update></update>
    expect:
      changed:
        d:
          only: ns
          xpath: {//domain:hostObj: "{{includes d.ns1 d.ns2 d.child.name}}", //domain:host: "{{set d.child.name}}"}
---
id: rfc5731.ns.host-of-another-domain
title: A host that serves another domain stays subordinate to its own
covers: [rfc5731-1.1-internal-host, rfc5731-3.1.2-subordinate-hosts]
needs: [hosts:objects, name-servers:3]
given: {parent: domain-with-host, d: {kind: domain, name_servers: 2}}
steps:
  - send: |
      <update><domain:update>
        <domain:name>{{d.name}}</domain:name>
        <domain:add><domain:ns>{{parent.child.ref}}</domain:ns></domain:add>
      </domain:update></update>
    expect:
      unchanged: parent
      changed:
        d:
          only: ns
          xpath: {//domain:hostObj: "{{includes parent.child.name}}", //domain:host: "{{absent}}"}

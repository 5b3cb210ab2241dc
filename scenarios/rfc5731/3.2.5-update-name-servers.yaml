id: rfc5731.update.name-server
title: A name server is added and removed again, and the others stay
covers: [rfc5731-3.2.5-name-servers]
needs: [name-servers:3]
given: {h: shared-name-server, d: {kind: domain, name_servers: 2}}
steps:
  - send: |
      <update><domain:update>
        <domain:name>{{d.name}}</domain:name>
        <domain:add><domain:ns>{{h.ref}}</domain:ns></domain:add>
      </domain:update></update>
    expect:
      declined: [2306, 2308]
      changed:
        d:
          only: ns
          xpath: {//domain:hostObj | //domain:hostName: "{{includes d.ns1 d.ns2 h.name}}"}
  - send: |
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
---
id: rfc5731.update.remove-attribute
title: A host attribute with glue is removed {{row.what}}
covers: [rfc5731-3.2.5-remove-attribute]
needs: [hosts:attributes, name-servers:3]
given: {d: {kind: domain, name_servers: 2}}
table:
  - {name: by-name, what: by its name alone, address: ""}
  - {name: with-address, what: when its address is given too, address: "<domain:hostAddr>{{ipv4 1}}</domain:hostAddr>"}
let: {server: "ns.{{d.name}}"}
steps:
  - setup: true
    send: |
      <update><domain:update>
        <domain:name>{{d.name}}</domain:name>
        <domain:add><domain:ns><domain:hostAttr>
          <domain:hostName>{{server}}</domain:hostName><domain:hostAddr>{{ipv4 1}}</domain:hostAddr>
        </domain:hostAttr></domain:ns></domain:add>
      </domain:update></update>
  - send: |
      <update><domain:update>
        <domain:name>{{d.name}}</domain:name>
        <domain:rem><domain:ns><domain:hostAttr>
          <domain:hostName>{{server}}</domain:hostName>{{xml row.address}}
        </domain:hostAttr></domain:ns></domain:rem>
      </domain:update></update>
    expect:
      changed: {d: {only: [ns, host], xpath: {//domain:hostName: "{{excludes server}}"}}}
---
id: rfc5731.update.unknown-host
title: An unknown host object cannot be added
covers: [rfc5731-3.2.5-known-hosts]
needs: [hosts:objects, name-servers:3]
given: {h: free-host, d: {kind: shared-domain, name_servers: 2}}
steps:
  - send: |
      <update><domain:update>
        <domain:name>{{d.name}}</domain:name>
        <domain:add><domain:ns><domain:hostObj>{{h.name}}</domain:hostObj></domain:ns></domain:add>
      </domain:update></update>
    expect: {refused: [2303, 2305, 2306], unchanged: d, absent: h}
---
id: rfc5731.update.name-server-added-twice
title: Adding name servers that are already there does not double them
covers: [rfc5731-3.2.5-name-servers]
needs: [name-servers:2]
given: {d: {kind: shared-domain, name_servers: 2}}
steps:
  - send: |
      <update><domain:update>
        <domain:name>{{d.name}}</domain:name>
        <domain:add>{{d.ns}}</domain:add>
      </domain:update></update>
    expect:
      either:
        - {refused: [2306, 2308, 2302, 2305, 2002, 2004], unchanged: d}
        - code: [1000, 1001]
          changed: {d: {only: upDate}}
---
id: rfc5731.update.remove-unlisted-name-server
title: Removing a name server that the domain does not have leaves the others alone
covers: [rfc5731-3.2.5-name-servers]
needs: [name-servers:2]
given: {h: shared-name-server, d: {kind: shared-domain, name_servers: 2}}
steps:
  - send: |
      <update><domain:update>
        <domain:name>{{d.name}}</domain:name>
        <domain:rem><domain:ns>{{h.ref}}</domain:ns></domain:rem>
      </domain:update></update>
    expect:
      either:
        - {refused: [2306, 2308, 2303, 2305, 2002, 2004], unchanged: d}
        - code: [1000, 1001]
          changed: {d: {only: upDate}}
---
id: rfc5731.update.too-many-name-servers
title: A name server beyond the registry's limit is refused as policy
covers: [rfc5731-3.2-policy-codes, rfc5731-3.2.5-error]
given: {h: shared-name-server, d: {kind: new-domain, name_servers: "{{policy.max_name_servers}}"}}
steps:
  - send: "{{d.create}}"
    setup: true
    expect: {declined: [2306, 2308]} # the limit is lower than the target says
  # The schema sets no limit, so 2001 and 2004 are wrong.
  - send: |
      <update><domain:update>
        <domain:name>{{d.name}}</domain:name>
        <domain:add><domain:ns>{{h.ref}}</domain:ns></domain:add>
      </domain:update></update>
    expect:
      either:
        - {refused: [2306, 2308], unchanged: d}
        - code: [1000, 1001]
          changed: {d: {only: ns, xpath: {count(//domain:ns/*): "{{add policy.max_name_servers 1}}"}}}
---
id: rfc5731.update.too-few-name-servers
title: Removing name servers that the registry demands is refused as policy
covers: [rfc5731-3.2-policy-codes, rfc5731-3.2.5-error]
needs: [name-servers-required]
given: {d: domain}
steps:
  - send: |
      <update><domain:update>
        <domain:name>{{d.name}}</domain:name>
        <domain:rem>{{d.ns}}</domain:rem>
      </domain:update></update>
    expect:
      either:
        - {refused: [2306, 2308, 2304], unchanged: d}
        - code: [1000, 1001]
          changed: {d: {only: [ns, status], xpath: {//domain:ns: "{{absent}}"}}}

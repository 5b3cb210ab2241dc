id: rfc5731.update.auth-info
title: A new authInfo replaces the old, and the update returns no data
covers: [rfc5731-3.2.5-auth-info, rfc5731-3.2.5-no-data]
given: {d: domain}
let: {pw: "{{secret}}"}
steps:
  - send: |
      <update><domain:update>
        <domain:name>{{d.name}}</domain:name>
        <domain:chg><domain:authInfo><domain:pw>{{pw}}</domain:pw></domain:authInfo></domain:chg>
      </domain:update></update>
    expect:
      xpath: {//resData: "{{absent}}"}
      changed:
        d:
          only: authInfo
          xpath:
            //domain:pw[. != '']: "{{optional pw}}"
---
id: rfc5731.update.old-auth-info-is-void
title: After a change of authInfo, only the new one authorizes a transfer
covers: [rfc5731-3.2.5-auth-info, rfc5731-2.6-auth-info]
needs: [transfer-new]
given: {d: domain}
let: {old: "{{d.authInfo}}", pw: "{{secret}}"}
steps:
  - setup: true
    send: |
      <update><domain:update>
        <domain:name>{{d.name}}</domain:name>
        <domain:chg><domain:authInfo><domain:pw>{{pw}}</domain:pw></domain:authInfo></domain:chg>
      </domain:update></update>
  - as: b
    send: |
      <transfer op="request"><domain:transfer>
        <domain:name>{{d.name}}</domain:name>
        <domain:authInfo><domain:pw>{{old}}</domain:pw></domain:authInfo>
      </domain:transfer></transfer>
    expect: {refused: [2202, 2201], declined: [2101, 2106, 2304], unchanged: d}
  - as: b
    send: |
      <transfer op="request"><domain:transfer>
        <domain:name>{{d.name}}</domain:name>
        <domain:authInfo><domain:pw>{{pw}}</domain:pw></domain:authInfo>
      </domain:transfer></transfer>
    expect: {declined: [2106], xpath: {//domain:reID: "{{b.id}}"}}
---
id: rfc5731.update.null-auth-info
title: Once the authInfo is removed, neither the old one nor an empty one authorizes a transfer
covers: [rfc5731-3.2.5-auth-info, rfc5731-3.2.4-auth-info]
needs: [transfer-new]
given: {d: domain}
let: {old: "{{d.authInfo}}"}
steps:
  - send: |
      <update><domain:update>
        <domain:name>{{d.name}}</domain:name>
        <domain:chg><domain:authInfo><domain:null/></domain:authInfo></domain:chg>
      </domain:update></update>
    expect:
      declined: [2102, 2306, 2308]
      changed: {d: {only: authInfo, xpath: {//domain:pw: "{{excludes old}}"}}}
  - as: b
    send: |
      <transfer op="request"><domain:transfer>
        <domain:name>{{d.name}}</domain:name>
        <domain:authInfo><domain:pw>{{old}}</domain:pw></domain:authInfo>
      </domain:transfer></transfer>
    expect: {refused: [2202, 2201, 2106, 2003, 2005, 2304, 2306], declined: [2101], unchanged: d}
  - as: b
    send: |
      <transfer op="request"><domain:transfer>
        <domain:name>{{d.name}}</domain:name>
        <domain:authInfo><domain:pw/></domain:authInfo>
      </domain:transfer></transfer>
    expect: {refused: [2202, 2201, 2106, 2003, 2005, 2304, 2306], declined: [2101], unchanged: d}
---
id: rfc5731.update.add-rem-chg
title: One update can add, remove and change
covers: [rfc5731-3.2.5-name-servers, rfc5731-3.2.5-auth-info, rfc5731-2.3-client-statuses]
needs: [name-servers:2]
given: {h: shared-name-server, d: {kind: domain, name_servers: 2}}
let: {pw: "{{secret}}"}
steps:
  - send: |
      <update><domain:update>
        <domain:name>{{d.name}}</domain:name>
        <domain:add><domain:ns>{{h.ref}}</domain:ns><domain:status s="clientHold"/></domain:add>
        <domain:rem><domain:ns>
          {{if hosts:objects}}<domain:hostObj>{{d.ns1}}</domain:hostObj>
          {{else}}<domain:hostAttr><domain:hostName>{{d.ns1}}</domain:hostName></domain:hostAttr>{{end}}
        </domain:ns></domain:rem>
        <domain:chg><domain:authInfo><domain:pw>{{pw}}</domain:pw></domain:authInfo></domain:chg>
      </domain:update></update>
    expect:
      declined: [2102, 2306]
      changed:
        d:
          only: [ns, status, authInfo]
          xpath:
            - //domain:hostObj | //domain:hostName: "{{includes h.name d.ns2}}"
            - //domain:hostObj | //domain:hostName: "{{excludes d.ns1}}"
            - //domain:status/@s: "{{includes 'clientHold'}}"
            - //domain:pw[. != '']: "{{optional pw}}"
---
id: rfc5731.update.atomic
title: An update that fails on {{row.what}} applies none of its other parts
covers: [rfc5731-3.2-all-or-nothing, rfc5731-3.2.5-error, rfc5730-2-atomic, rfc5730-3-failure-changes-nothing]
needs: ["{{row.needs}}"]
given: {d: shared-domain}
let: {nobody: "{{cut (unique) 16}}"}
table:
  - name: unknown-host
    what: an unknown host
    needs: hosts:objects
    change: |
      <domain:add>
        <domain:ns><domain:hostObj>{{unique}}.{{external_zone}}</domain:hostObj></domain:ns>
        <domain:status s="clientHold"/>
      </domain:add>
      <domain:chg><domain:authInfo><domain:pw>{{secret}}</domain:pw></domain:authInfo></domain:chg>
  - name: unknown-registrant
    what: an unknown registrant
    needs: domain-contacts:registrant
    change: |
      <domain:add><domain:status s="clientHold"/></domain:add>
      <domain:chg><domain:registrant>{{nobody}}</domain:registrant></domain:chg>
  - name: server-status
    what: a status that is the server's
    needs: writes
    change: |
      <domain:add><domain:status s="clientHold"/><domain:status s="serverHold"/></domain:add>
      <domain:chg><domain:authInfo><domain:pw>{{secret}}</domain:pw></domain:authInfo></domain:chg>
steps:
  - send: <update><domain:update><domain:name>{{d.name}}</domain:name>{{xml row.change}}</domain:update></update>
    expect: {refused: any, unchanged: d}
---
id: rfc5731.update.nothing-to-do
title: An update with no add, rem or chg is refused
covers: [rfc5731-3.2.5-some-change]
given: {d: shared-domain}
steps:
  - send: <update><domain:update><domain:name>{{d.name}}</domain:name></domain:update></update>
    bare: true
    expect: {refused: [2003, 2001, 2306], unchanged: d}
---
id: rfc5731.update.empty-parts
title: Empty add and rem elements beside a change do no harm
covers: [rfc5731-3.2.5-auth-info]
needs: [name-servers:2]
given: {d: {kind: domain, name_servers: 2}}
let: {pw: "{{secret}}"}
steps:
  # The schema allows them, and many clients always send all three. The prose obliges no server to take them.
  - send: |
      <update><domain:update>
        <domain:name>{{d.name}}</domain:name>
        <domain:add/><domain:rem/>
        <domain:chg><domain:authInfo><domain:pw>{{pw}}</domain:pw></domain:authInfo></domain:chg>
      </domain:update></update>
    expect:
      either:
        - {refused: [2003, 2306], unchanged: d}
        - code: [1000, 1001]
          changed: {d: {only: authInfo, xpath: {"//domain:pw[. != '']": "{{optional pw}}"}}}
---
id: rfc5731.update.unknown
title: An update of a domain that does not exist gets 2303
covers: [rfc5731-3.2.5-error]
given: {f: free-domain}
steps:
  - send: |
      <update><domain:update>
        <domain:name>{{f.name}}</domain:name>
        <domain:chg><domain:authInfo><domain:pw>{{secret}}</domain:pw></domain:authInfo></domain:chg>
      </domain:update></update>
    expect: {code: 2303, absent: f}

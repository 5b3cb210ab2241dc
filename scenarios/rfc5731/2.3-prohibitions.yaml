id: rfc5731.prohibition.client-delete
title: clientDeleteProhibited stops a delete until it is removed
covers: [rfc5731-2.3-delete-prohibited, rfc5730-3-2304]
given: {d: {kind: domain-with-status, status: clientDeleteProhibited}}
steps:
  - send: <delete><domain:delete><domain:name>{{d.name}}</domain:name></domain:delete></delete>
    pending: keep
    expect: {code: 2304, unchanged: d}
  - send: |
      <update><domain:update>
        <domain:name>{{d.name}}</domain:name>
        <domain:rem><domain:status s="clientDeleteProhibited"/></domain:rem>
      </domain:update></update>
  - send: <delete><domain:delete><domain:name>{{d.name}}</domain:name></domain:delete></delete>
    pending: keep
    expect: {gone: d}
---
id: rfc5731.prohibition.client-renew
title: clientRenewProhibited stops a renew until it is removed
covers: [rfc5731-2.3-renew-prohibited]
needs: [period-room]
given: {d: {kind: domain, for: renew}}
let: {due: "{{shift d.exDate policy.periods.min 'y'}}"}
steps:
  - setup: true
    send: |
      <update><domain:update>
        <domain:name>{{d.name}}</domain:name>
        <domain:add><domain:status s="clientRenewProhibited"/></domain:add>
      </domain:update></update>
    expect: {declined: [2102, 2306]}
  - send: &renew |
      <renew><domain:renew>
        <domain:name>{{d.name}}</domain:name>
        <domain:curExpDate>{{day d.exDate}}</domain:curExpDate>
        <domain:period unit="y">{{policy.periods.min}}</domain:period>
      </domain:renew></renew>
    expect: {refused: [2304, 2105], declined: [2101], unchanged: d}
  - send: |
      <update><domain:update>
        <domain:name>{{d.name}}</domain:name>
        <domain:rem><domain:status s="clientRenewProhibited"/></domain:rem>
      </domain:update></update>
  - send: *renew
    expect: {declined: [2105], golden: rfc5731/renewed.xml}
---
id: rfc5731.prohibition.client-transfer
title: clientTransferProhibited stops a transfer request until it is removed
covers: [rfc5731-2.3-transfer-prohibited, rfc5731-2.3-pending-transfer-excludes]
given: {d: {kind: domain, for: transfer}}
steps:
  - info: d
    premise: the server has a transfer prohibition of its own on the domain
    expect: {xpath: {//domain:status/@s: "{{excludes 'serverTransferProhibited'}}"}}
  - setup: true
    send: |
      <update><domain:update>
        <domain:name>{{d.name}}</domain:name>
        <domain:add><domain:status s="clientTransferProhibited"/></domain:add>
      </domain:update></update>
    expect: {declined: [2102, 2306]}
  - as: b
    send: &request |
      <transfer op="request"><domain:transfer>
        <domain:name>{{d.name}}</domain:name>
        <domain:authInfo><domain:pw>{{d.authInfo}}</domain:pw></domain:authInfo>
      </domain:transfer></transfer>
    expect: {refused: [2304, 2106], declined: [2101], unchanged: d}
  - send: |
      <update><domain:update>
        <domain:name>{{d.name}}</domain:name>
        <domain:rem><domain:status s="clientTransferProhibited"/></domain:rem>
      </domain:update></update>
  - as: b
    send: *request
    expect: {declined: [2106], xpath: {//domain:reID: "{{b.id}}"}}
---
id: rfc5731.prohibition.client-update
title: clientUpdateProhibited stops an update that {{row.what}}
covers: [rfc5731-2.3-update-prohibited]
needs: ["{{row.needs}}"]
table:
  - name: add-status
    what: adds a status
    needs: writes
    change: <domain:add><domain:status s="clientHold"/></domain:add>
  - name: add-name-servers
    what: adds name servers
    needs: name-servers:2
    change: <domain:add><domain:ns>{{h1.ref}}{{h2.ref}}</domain:ns></domain:add>
  - name: change-auth-info
    what: changes the authInfo
    needs: writes
    change: <domain:chg><domain:authInfo><domain:pw>{{secret}}</domain:pw></domain:authInfo></domain:chg>
given: {h1: name-server, h2: name-server, d: {kind: shared-domain-with-status, status: clientUpdateProhibited}}
steps:
  - send: <update><domain:update><domain:name>{{d.name}}</domain:name>{{xml row.change}}</domain:update></update>
    expect: {code: 2304, unchanged: d}
---
id: rfc5731.prohibition.client-update-keeps-statuses
title: clientUpdateProhibited stops the removal of any other status
covers: [rfc5731-2.3-update-prohibited]
given: {d: {kind: domain-with-status, status: clientHold}}
steps:
  - setup: true
    send: |
      <update><domain:update>
        <domain:name>{{d.name}}</domain:name>
        <domain:add><domain:status s="clientUpdateProhibited"/></domain:add>
      </domain:update></update>
    expect: {declined: [2102, 2306]}
  - send: |
      <update><domain:update>
        <domain:name>{{d.name}}</domain:name>
        <domain:rem><domain:status s="clientHold"/></domain:rem>
      </domain:update></update>
    expect: {code: 2304, unchanged: d}
---
id: rfc5731.prohibition.client-update-lifted-with-change
title: An update that lifts clientUpdateProhibited and changes more is applied whole or not at all
covers: [rfc5731-2.3-update-prohibited, rfc5731-3.2-all-or-nothing]
given: {d: {kind: domain-with-status, status: clientUpdateProhibited}}
steps:
  # The status's definition suggests a refusal, the RFC's own example of an update a success.
  - send: |
      <update><domain:update>
        <domain:name>{{d.name}}</domain:name>
        <domain:add><domain:status s="clientHold"/></domain:add>
        <domain:rem><domain:status s="clientUpdateProhibited"/></domain:rem>
      </domain:update></update>
    expect:
      either:
        - {refused: [2304, 2306, 2102], unchanged: d}
        - code: [1000, 1001]
          changed:
            d:
              only: status
              xpath: ["//domain:status[@s='clientHold']", "not(//domain:status[@s='clientUpdateProhibited'])"]
---
id: rfc5731.prohibition.server-delete
title: serverDeleteProhibited stops a delete
covers: [rfc5731-2.3-delete-prohibited]
given: {d: {kind: domain, prepared: serverDeleteProhibited}}
steps:
  - send: <delete><domain:delete><domain:name>{{d.name}}</domain:name></domain:delete></delete>
    pending: keep
    expect: {refused: [2304, 2305], unchanged: d}
---
id: rfc5731.prohibition.server-renew
title: serverRenewProhibited stops a renew
covers: [rfc5731-2.3-renew-prohibited]
given: {d: {kind: domain, prepared: serverRenewProhibited}}
steps:
  - send: |
      <renew><domain:renew>
        <domain:name>{{d.name}}</domain:name>
        <domain:curExpDate>{{day d.exDate}}</domain:curExpDate>
        <domain:period unit="y">{{policy.periods.min}}</domain:period>
      </domain:renew></renew>
    expect: {refused: [2304, 2105], declined: [2101], unchanged: d}
---
id: rfc5731.prohibition.server-transfer
title: serverTransferProhibited stops a transfer request
covers: [rfc5731-2.3-transfer-prohibited]
given: {d: {kind: domain, prepared: serverTransferProhibited}}
steps:
  - as: b
    send: |
      <transfer op="request"><domain:transfer>
        <domain:name>{{d.name}}</domain:name>
        <domain:authInfo><domain:pw>{{d.authInfo}}</domain:pw></domain:authInfo>
      </domain:transfer></transfer>
    expect: {refused: [2304, 2106], declined: [2101], unchanged: d}
---
id: rfc5731.prohibition.server-update
title: serverUpdateProhibited stops an update
covers: [rfc5731-2.3-update-prohibited]
given: {d: {kind: domain, prepared: serverUpdateProhibited}}
steps:
  - send: |
      <update><domain:update>
        <domain:name>{{d.name}}</domain:name>
        <domain:add><domain:status s="clientRenewProhibited"/></domain:add>
      </domain:update></update>
    expect: {code: 2304, unchanged: d}
---
id: rfc5731.prohibition.survives-renew
title: A renew leaves a hold and the other prohibitions in place
covers: [rfc5731-2.3-combinations, rfc5731-3.2.3-extends]
needs: [renew-new, period-room]
given: {d: domain}
let: {due: "{{shift d.exDate policy.periods.min 'y'}}"}
steps:
  - setup: true
    send: |
      <update><domain:update>
        <domain:name>{{d.name}}</domain:name>
        <domain:add>
          <domain:status s="clientHold"/>
          <domain:status s="clientDeleteProhibited"/>
          <domain:status s="clientTransferProhibited"/>
        </domain:add>
      </domain:update></update>
    expect: {declined: [2102, 2306]}
  # None of these forbids a renew, though a registry's own policy may.
  - send: |
      <renew><domain:renew>
        <domain:name>{{d.name}}</domain:name>
        <domain:curExpDate>{{day d.exDate}}</domain:curExpDate>
        <domain:period unit="y">{{policy.periods.min}}</domain:period>
      </domain:renew></renew>
    expect:
      declined: [2101, 2105, 2304]
      changed: {d: {only: [exDate, rgp:infData], xpath: {//domain:exDate: "{{around due}}"}}}

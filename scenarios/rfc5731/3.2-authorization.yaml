id: rfc5731.other-registrar.update
title: Another registrar cannot {{row.what}}
covers: [rfc5731-3.2-unauthorized, rfc5731-2.3-sponsor-sets, rfc5730-3-2201, rfc5730-2.9.3.5-sponsor-only]
given: {d: shared-domain}
table:
  - name: add-status
    what: put a domain on hold
    change: <domain:add><domain:status s="clientHold"/></domain:add>
  - name: change-auth-info
    what: change a domain's authInfo
    change: <domain:chg><domain:authInfo><domain:pw>{{secret}}</domain:pw></domain:authInfo></domain:chg>
steps:
  - as: b
    send: <update><domain:update><domain:name>{{d.name}}</domain:name>{{xml row.change}}</domain:update></update>
    expect: {code: 2201, unchanged: d}
---
id: rfc5731.other-registrar.unlock
title: Another registrar cannot lift a transfer prohibition
covers: [rfc5731-3.2-unauthorized, rfc5731-2.3-sponsor-sets]
given: {d: {kind: domain-with-status, status: clientTransferProhibited}}
steps:
  - as: b
    send: |
      <update><domain:update>
        <domain:name>{{d.name}}</domain:name>
        <domain:rem><domain:status s="clientTransferProhibited"/></domain:rem>
      </domain:update></update>
    expect: {code: 2201, unchanged: d}
---
id: rfc5731.other-registrar.delete
title: Another registrar cannot delete a domain
covers: [rfc5731-3.2-unauthorized, rfc5730-2.9.3.2-sponsor-only]
given: {d: shared-domain}
steps:
  - as: b
    send: <delete><domain:delete><domain:name>{{d.name}}</domain:name></domain:delete></delete>
    pending: keep
    expect: {code: 2201, unchanged: d}
---
id: rfc5731.other-registrar.renew
title: Another registrar cannot renew a domain
covers: [rfc5731-3.2-unauthorized, rfc5730-2.9.3.3-sponsor-only]
given: {d: {kind: shared-domain, for: renew}}
steps:
  - as: b
    send: |
      <renew><domain:renew>
        <domain:name>{{d.name}}</domain:name>
        <domain:curExpDate>{{day d.exDate}}</domain:curExpDate>
        <domain:period unit="y">{{policy.periods.min}}</domain:period>
      </domain:renew></renew>
    expect: {code: 2201, declined: [2101], unchanged: d}
---
id: rfc5731.other-registrar.requester
title: Requesting a transfer gives no right to update the domain, or to approve or reject the request
covers: [rfc5731-3.2-unauthorized, rfc5730-2.9.3.4-roles]
given: {d: domain-in-transfer}
steps:
  - as: b
    send: |
      <update><domain:update>
        <domain:name>{{d.name}}</domain:name>
        <domain:add><domain:status s="clientHold"/></domain:add>
      </domain:update></update>
    expect: {refused: [2201, 2304, 2300], unchanged: d}
  - as: b
    send: |
      <transfer op="approve"><domain:transfer>
        <domain:name>{{d.name}}</domain:name>
        <domain:authInfo><domain:pw>{{d.authInfo}}</domain:pw></domain:authInfo>
      </domain:transfer></transfer>
    expect: {code: 2201, declined: [2102], unchanged: d}
  - as: b
    send: |
      <transfer op="reject"><domain:transfer>
        <domain:name>{{d.name}}</domain:name>
        <domain:authInfo><domain:pw>{{d.authInfo}}</domain:pw></domain:authInfo>
      </domain:transfer></transfer>
    expect: {code: 2201, declined: [2102], unchanged: d}

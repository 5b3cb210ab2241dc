id: rfc3915.delete.starts-redemption
title: Deleting a domain past its add grace period starts redemption
covers: [rfc3915-2-redemption]
given: {d: {kind: domain, prepared: restorable}}
steps:
  - send: <delete><domain:delete><domain:name>{{d.name}}</domain:name></domain:delete></delete>
    pending: keep
  - info: d
    expect:
      xpath:
        //domain:status/@s: "{{includes 'pendingDelete'}}"
        //rgp:rgpStatus/@s: "{{includes 'redemptionPeriod'}}"
---
id: rfc3915.delete.name-held
title: A name in {{row.state}} is not available
covers: [rfc3915-2-name-held]
given: {d: {kind: domain, prepared: "{{row.state}}"}}
table:
  - {name: redemption, state: redemptionPeriod}
  - {name: pending-delete, state: pendingDelete}
steps:
  - send: <check><domain:check><domain:name>{{d.name}}</domain:name></domain:check></check>
    expect: {xpath: {//domain:name/@avail: "{{false}}"}}

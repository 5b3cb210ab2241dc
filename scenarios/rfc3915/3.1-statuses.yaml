# Which grace periods there are is the registry's choice. One that it shows must be the right one.
id: rfc3915.status.add
title: The only grace period of a new domain is addPeriod
covers: [rfc3915-3.1-add, rfc3915-4.1.2-info]
given: {d: domain}
steps:
  - info: d
    premise: the registry has no add grace period
    expect: {xpath: [//rgp:infData]}
  - info: d
    expect: {xpath: {//rgp:rgpStatus/@s: "{{set 'addPeriod'}}"}}
---
id: rfc3915.status.renew
title: A renew starts renewPeriod, and no other grace period
covers: [rfc3915-3.1-renew, rfc3915-4.1.2-info]
needs: [period-room]
given: {d: {kind: domain, for: renew}}
steps:
  - setup: true
    send: |
      <renew><domain:renew>
        <domain:name>{{d.name}}</domain:name>
        <domain:curExpDate>{{day d.exDate}}</domain:curExpDate>
        <domain:period unit="y">{{policy.periods.min}}</domain:period>
      </domain:renew></renew>
    expect: {declined: [2101, 2105, 2306]}
  - info: d
    premise: the registry shows no grace period for a renew
    expect: {xpath: ["//rgp:rgpStatus[@s != 'addPeriod']"]}
  - info: d
    expect: {xpath: {"//rgp:rgpStatus[@s != 'addPeriod']/@s": "{{includes 'renewPeriod'}}"}}
---
id: rfc3915.status.transfer
title: transferPeriod starts when a transfer is approved, and not before
covers: [rfc3915-3.1-transfer, rfc3915-4.1.2-info]
given: {d: domain-in-transfer}
steps:
  - info: d
    when: [transfer-new]
    expect: {xpath: {//rgp:rgpStatus/@s: "{{excludes 'transferPeriod'}}"}}
  - setup: true
    send: <transfer op="approve"><domain:transfer><domain:name>{{d.name}}</domain:name></domain:transfer></transfer>
    expect: {declined: [1001, 2003, 2102]}
  - info: d
    as: b
    premise: the registry shows no grace period for a transfer
    expect: {xpath: ["//rgp:rgpStatus[@s != 'addPeriod']"]}
  - info: d
    as: b
    expect: {xpath: {//rgp:rgpStatus/@s: "{{includes 'transferPeriod'}}"}}
---
id: rfc3915.status.auto-renew
title: A domain that the registry has just renewed shows autoRenewPeriod
covers: [rfc3915-3.1-auto-renew, rfc3915-4.1.2-info]
given: {d: {kind: domain, prepared: autoRenewPeriod}}
steps:
  - info: d
    expect: {xpath: {//rgp:rgpStatus/@s: "{{includes 'autoRenewPeriod'}}"}}
---
id: rfc3915.status
title: A domain with the grace status {{row.state}} has the domain status pendingDelete
covers: ["{{row.covers}}", rfc3915-4.1.2-info]
given: {d: {kind: domain, prepared: "{{row.state}}"}}
table:
  - {name: redemption, state: redemptionPeriod, covers: rfc3915-2-redemption}
  - {name: pending-delete, state: pendingDelete, covers: rfc3915-3.1-pending-delete}
steps:
  - info: d
    expect:
      xpath:
        //rgp:rgpStatus/@s: "{{includes row.state}}"
        //domain:status/@s: "{{includes 'pendingDelete'}}"

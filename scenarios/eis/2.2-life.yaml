id: eis.domain.delete
title: A deleted domain's name cannot be created again yet
covers: [eis-2.2-delete]
given: {d: domain}
steps:
  - send: <delete><domain:delete><domain:name>{{d.name}}</domain:name></domain:delete></delete>
    expect: {code: 1000, golden: fred/plain.xml}
  - send: <check><domain:check><domain:name>{{d.name}}</domain:name></domain:check></check>
    expect:
      xpath: {//domain:name/@avail: "{{false}}"}
  - send: "{{d.create}}"
    expect: {refused: any}
---
# It takes a domain in its last three months, as an earlier renew may be refused for that reason.
id: eis.domain.delete.cancelled
title: A renew takes a domain out of its deletion
covers: [eis-2.2-cancel]
given: {d: {kind: domain, prepared: expendable}}
# The date is read first, as info need not show a deleted domain.
let: {expiry: "{{day d.exDate}}"}
steps:
  - send: <delete><domain:delete><domain:name>{{d.name}}</domain:name></domain:delete></delete>
    setup: true
  - send: |
      <renew><domain:renew>
        <domain:name>{{d.name}}</domain:name>
        <domain:curExpDate>{{expiry}}</domain:curExpDate><domain:period unit="y">1</domain:period>
      </domain:renew></renew>
    expect: {code: 1000}
  # No status shows a deletion, but a domain that is back can be changed again.
  - send: |
      <update><domain:update>
        <domain:name>{{d.name}}</domain:name><domain:chg><domain:authInfo>{{secret}}</domain:authInfo></domain:chg>
      </domain:update></update>
    expect:
      code: 1000
      changed:
        d: {only: authInfo, xpath: {//domain:exDate: "{{at (shift expiry 1 'y')}}"}}
---
id: eis.domain.renew
title: In a domain's last three months, a renew adds a year
covers: [eis-2.4-renew, eis-2.4-window]
given: {d: {kind: domain, for: renew}}
let: {expiry: "{{shift (day d.exDate) 1 'y'}}"}
steps:
  - send: |
      <renew><domain:renew>
        <domain:name>{{d.name}}</domain:name>
        <domain:curExpDate>{{day d.exDate}}</domain:curExpDate><domain:period unit="y">1</domain:period>
      </domain:renew></renew>
    expect:
      code: 1000
      golden: fred/domain-renew.xml
      changed:
        d: {only: [exDate, status], xpath: {//domain:exDate: "{{at expiry}}"}}
---
id: eis.domain.renew.too-early
title: A new domain cannot be renewed
covers: [eis-2.4-window]
needs: [not renew-new]
given: {d: domain}
steps:
  - send: |
      <renew><domain:renew>
        <domain:name>{{d.name}}</domain:name>
        <domain:curExpDate>{{day d.exDate}}</domain:curExpDate><domain:period unit="y">1</domain:period>
      </domain:renew></renew>
    expect: {refused: any, unchanged: d}
---
id: eis.domain.renew.refused
title: A renew {{row.what}} changes nothing
covers: ["{{row.covers}}"]
given: {d: {kind: domain, for: renew}}
table:
  - {name: two-years, what: for two years, days: 0, unit: "y", period: 2, covers: eis-2-period}
  - {name: months, what: for twelve months, days: 0, unit: m, period: 12, covers: eis-2-period}
  - {name: wrong-date, what: that names another expiry date, days: 1, unit: "y", period: 1, covers: eis-2.4-renew}
steps:
  - send: |
      <renew><domain:renew>
        <domain:name>{{d.name}}</domain:name>
        <domain:curExpDate>{{shift (day d.exDate) row.days 'd'}}</domain:curExpDate>
        <domain:period unit="{{row.unit}}">{{row.period}}</domain:period>
      </domain:renew></renew>
    expect: {refused: any, unchanged: d}
---
id: eis.domain.update
title: One update adds an admin and changes the nsset, the registrant and the authInfo
covers: [eis-2.6-update]
given: {c: contact, n: nsset, d: domain}
let: {next: "{{secret}}"}
steps:
  - send: |
      <update><domain:update>
        <domain:name>{{d.name}}</domain:name>
        <domain:add><domain:admin>{{c.id}}</domain:admin></domain:add>
        <domain:chg>
          <domain:nsset>{{n.id}}</domain:nsset>
          <domain:registrant>{{c.id}}</domain:registrant>
          <domain:authInfo>{{next}}</domain:authInfo>
        </domain:chg>
      </domain:update></update>
    expect:
      code: 1000
      golden: fred/plain.xml
      changed:
        d:
          only: [admin, nsset, registrant, authInfo, status]
          xpath:
            //domain:admin: "{{set d.admin c.id}}"
            //domain:nsset: "{{n.id}}"
            //domain:registrant: "{{c.id}}"
            //domain:authInfo: "{{next}}"
  - send: |
      <update><domain:update>
        <domain:name>{{d.name}}</domain:name>
        <domain:rem><domain:admin>{{c.id}}</domain:admin></domain:rem>
        <domain:chg><domain:nsset>{{d.nsset}}</domain:nsset><domain:registrant>{{d.registrant}}</domain:registrant></domain:chg>
      </domain:update></update>
    expect:
      code: 1000
      changed:
        d: {only: [admin, nsset, registrant, authInfo, status], xpath: {//domain:admin: "{{set d.admin}}"}}

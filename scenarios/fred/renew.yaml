id: fred.domain.renew
title: A renew {{row.what}} moves the expiry date by just that
covers: [fred-domain-renew]
needs: [period-room]
given: {d: {kind: domain, for: renew}}
let: {expiry: "{{shift (day d.exDate) policy.periods.min 'y'}}"}
table:
  - {name: years, what: for the shortest period, period: '<domain:period unit="y">{{policy.periods.min}}</domain:period>'}
  - {name: default, what: with no period takes the shortest and}
steps:
  - send: |
      <renew><domain:renew>
        <domain:name>{{d.name}}</domain:name>
        <domain:curExpDate>{{day d.exDate}}</domain:curExpDate>{{xml row.period}}
      </domain:renew></renew>
    expect:
      code: 1000
      golden: fred/domain-renew.xml
      changed:
        d: {only: [exDate, status], xpath: {//domain:exDate: "{{at expiry}}"}}
---
id: fred.domain.renew.refused
title: A renew {{row.what}} changes nothing
covers: ["{{row.covers}}"]
given: {d: {kind: domain, for: renew}}
table:
  - {name: day-before, what: that names the day before the expiry, days: -1, years: "{{policy.periods.min}}", covers: fred-domain-renew}
  - {name: day-after, what: that names the day after the expiry, days: 1, years: "{{policy.periods.min}}", covers: fred-domain-renew}
  - {name: beyond-longest, what: that would end beyond the longest period from today, days: 0, years: "{{policy.periods.max}}", covers: fred-domain-period}
steps:
  - send: |
      <renew><domain:renew>
        <domain:name>{{d.name}}</domain:name>
        <domain:curExpDate>{{shift (day d.exDate) row.days 'd'}}</domain:curExpDate>
        <domain:period unit="y">{{row.years}}</domain:period>
      </domain:renew></renew>
    expect: {refused: [2306, 2004, 2005], unchanged: d}
---
id: fred.domain.renew.missing
title: A domain that does not exist cannot be renewed
covers: [fred-common-missing]
given: {f: free-domain}
steps:
  - send: <renew><domain:renew><domain:name>{{f.name}}</domain:name><domain:curExpDate>{{today}}</domain:curExpDate></domain:renew></renew>
    expect: {code: 2303, absent: f}

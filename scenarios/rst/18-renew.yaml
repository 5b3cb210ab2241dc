# ICANN renews and transfers the domains that it has just made, so no aged one stands in here.
id: rst.epp-18.renew
title: A new domain is renewed twice, and is then in renewPeriod
covers: [rst-18-renew]
given: {d: domain}
let: {first: "{{shift d.exDate 1 'y'}}", second: "{{shift d.exDate 3 'y'}}"}
steps:
  - send: |
      <renew><domain:renew>
        <domain:name>{{d.name}}</domain:name>
        <domain:curExpDate>{{day d.exDate}}</domain:curExpDate>
        <domain:period unit="y">1</domain:period>
      </domain:renew></renew>
  - info: d
    capture: {expires: //domain:exDate}
    expect: {xpath: {//domain:exDate: "{{around first}}"}}
  - info: d
    when: [offers:rgp]
    expect: {xpath: {//rgp:rgpStatus/@s: "{{includes 'renewPeriod'}}"}}
  - send: |
      <renew><domain:renew>
        <domain:name>{{d.name}}</domain:name>
        <domain:curExpDate>{{day expires}}</domain:curExpDate>
        <domain:period unit="y">2</domain:period>
      </domain:renew></renew>
  - info: d
    expect: {xpath: {//domain:exDate: "{{around second}}"}}
---
id: rst.epp-18.period
title: A renew {{row.what}} is refused
covers: [rst-18-period]
given: {d: shared-domain}
table:
  - {name: past-ten-years, what: that would end more than ten years ahead, unit: "y", count: 10}
  - {name: negative, what: for a negative period, unit: "y", count: -2}
  - {name: fraction, what: for a fraction of a year, unit: "y", count: "2.5"}
  - {name: unknown-unit, what: for a period in weeks, unit: w, count: 2}
steps:
  - send: |
      <renew><domain:renew>
        <domain:name>{{d.name}}</domain:name>
        <domain:curExpDate>{{day d.exDate}}</domain:curExpDate>
        <domain:period unit="{{row.unit}}">{{row.count}}</domain:period>
      </domain:renew></renew>
    expect: {refused: any, unchanged: d}

spec: heron
title: Heron's registry rules
url: https://heron.test/rules#section-{section}
dialects: [ietf]
needs: [offers:domain]
first: true
---
requirements:
  - {id: heron-1-hold, section: "1", level: MUST, text: A domain on hold says so.}
  - {id: heron-2-audit, section: "2", level: SHOULD, text: Changes are logged., unobservable: The log is internal.}
---
fixture: heron-held
given: {it: domain}
steps:
  - send: <update><domain:update><domain:name>{{it.name}}</domain:name><domain:add><domain:status s="{{with.status}}"/></domain:add></domain:update></update>
---
label: heron:smoke
cases: [heron.objects.*]
---
departure: The old back end takes any period.
dialects: [ietf]
cases: [heron.objects.*]
expect: {code: 1000}
---
id: heron.objects
title: A {{row.name}} period is refused
covers: [heron-1-hold]
labels: [periods]
dialects: [ietf]
needs: [writes, not pending:delete]
namespaces: {h: "urn:heron:1.0"}
given:
  d: {kind: heron-held, status: clientHold}
  other: {kind: domain, as: b}
  aged: {kind: domain, for: transfer}
  locked: {kind: domain, prepared: serverHold}
  n: new-domain
  f: free-domain
let: {pw: "{{secret}}"}
table:
  - {name: long, years: 99}
  - {name: negative, years: -1}
steps:
  - info: d
    setup: true
    capture: {expiry: //domain:exDate}
    expect:
      agrees: d
      plain_utf8: true
      xpath: {//domain:status/@s: "{{includes 'clientHold'}}"}
      golden: <domain:infData g:open="true"><domain:name>{{d.name}}</domain:name></domain:infData>
  - send: |
      <renew><domain:renew>
        <domain:name>{{d.name}}</domain:name>
        <domain:curExpDate>{{day expiry}}</domain:curExpDate>
        <domain:period unit="y">{{row.years}}</domain:period>
      </domain:renew></renew>
    as: a
    when: [renew-new]
    clTRID: "{{unique}}"
    bare: true
    expect: {refused: [2004, 2306], declined: [2102], unchanged: d, should: {code: 2004}}
  - send: <update><domain:update><domain:name>{{d.name}}</domain:name><domain:chg><domain:authInfo><domain:pw>{{pw}}</domain:pw></domain:authInfo></domain:chg></domain:update></update>
    premise: the server sets authInfo itself
    pending: keep
    expect: {changed: {d: {only: authInfo}}, absent: n}
  - {poll: other, wait: 5s}
  - send: <delete><domain:delete><domain:name>{{d.name}}</domain:name></domain:delete></delete>
    expect: {gone: d}
---
id: heron.connections
title: Connections behave
steps:
  - connect: {login: false, cert: own, tls: "1.2", plain: false, ciphers: recommended}
    conn: second
    expect: {greeting: true, tls: {version: "1.2", certificate: valid}, dns: A, port: 700}
  - {send: <hello/>, conn: second, frame: {encoding: utf-16le, split: [2, 9]}, expect: {greeting: true, open: true}}
  - {disconnect: true, conn: second}
  - {connect: fresh, at: reachable}
  - connect: login
  - pipeline: [{send: <poll op="req"/>}, {send: <poll op="req"/>}]
  - {raw: "<epp", expect: {either: [{code: 2001}, {closed: true}]}}
  - {bytes: "0000", expect: {silent: true}}
  - {receive: true, expect: {closed: true, tls: {close_notify: true}}}
  - connect: fresh
  - {send: <hello/>, frame: {length: "+10"}, expect: {closed: true}}
---
id: heron.http
title: Requests behave
given: {d: domain}
steps:
  - http: {request: "GET /domains/{{d.name}}", headers: {Accept: text/xml}, auth_info: "{{d.authInfo}}", credentials: own, again: afterwards}
    expect: {status: [200], headers: {Set-Cookie: "{{absent}}"}, body: epp}
  - http: {request: "PUT /domains/{{d.name}}", body: <hello/>, password: "{{password}}", tls: "1.2", cert: none}
    expect: {status: 4xx}
  - http: {request: "PUT /domains/{{d.name}}", text: plain}
    expect: {status: 4xx}
---
id: heron.rule
title: Every reply has its dates in UTC
rule: utc-dates
steps:
  - {send: <hello/>, expect: {answered: true}}

id: rst.epp-19.approve
title: A new domain's transfer waits for approval, adds a year and starts transferPeriod
covers: [rst-19-approve, rst-19-auth-info]
given: {d: domain}
let:
  due: "{{shift d.exDate 1 'y'}}"
  # RFC 9154 asks for 128 bits, which takes 22 letters and digits.
  strong: "{{secret}}{{if offers:secureAuthInfo}}{{cut (secret) 10}}{{end}}"
steps:
  - send: |
      <update><domain:update>
        <domain:name>{{d.name}}</domain:name>
        <domain:chg><domain:authInfo><domain:pw>{{strong}}</domain:pw></domain:authInfo></domain:chg>
      </domain:update></update>
  - as: b
    send: &request |
      <transfer op="request"><domain:transfer>
        <domain:name>{{d.name}}</domain:name>
        <domain:period unit="y">1</domain:period>
        <domain:authInfo><domain:pw>{{strong}}</domain:pw></domain:authInfo>
      </domain:transfer></transfer>
    expect: {code: [1000, 1001]}
  - info: d
    wait: true
    expect: {xpath: {//domain:status/@s: "{{includes 'pendingTransfer'}}"}}
  - send: <transfer op="approve"><domain:transfer><domain:name>{{d.name}}</domain:name></domain:transfer></transfer>
  - info: d
    as: b
    wait: true
    expect:
      xpath:
        //domain:clID: "{{b.id}}"
        //domain:exDate: "{{around due}}"
        //domain:status/@s: "{{excludes 'pendingTransfer'}}"
  - info: d
    as: b
    when: [offers:rgp]
    wait: true
    expect: {xpath: {//rgp:rgpStatus/@s: "{{includes 'transferPeriod'}}"}}
  # The authInfo has been reset, so it cannot bring the domain back.
  - send: *request
    when: [offers:secureAuthInfo]
    expect: {refused: any, unchanged: d}
---
id: rst.epp-19.weak-auth-info
title: A server with secure authInfo refuses a short word as one
covers: [rst-19-auth-info]
needs: [offers:secureAuthInfo]
given: {d: shared-domain}
steps:
  - send: |
      <update><domain:update>
        <domain:name>{{d.name}}</domain:name>
        <domain:chg><domain:authInfo><domain:pw>marmalade</domain:pw></domain:authInfo></domain:chg>
      </domain:update></update>
    expect: {refused: any, unchanged: d}
---
id: rst.epp-19.past-ten-years
title: A transfer that would end more than ten years ahead is refused
covers: [rst-19-period]
given: {d: shared-domain}
steps:
  - as: b
    send: |
      <transfer op="request"><domain:transfer>
        <domain:name>{{d.name}}</domain:name>
        <domain:period unit="y">10</domain:period>
        <domain:authInfo><domain:pw>{{d.authInfo}}</domain:pw></domain:authInfo>
      </domain:transfer></transfer>
    expect: {refused: any, unchanged: d}
---
id: rst.epp-20.reject
title: A new domain's transfer waits, and its rejection leaves the domain with its sponsor
covers: [rst-20-reject]
given: {d: domain}
steps:
  - as: b
    send: |
      <transfer op="request"><domain:transfer>
        <domain:name>{{d.name}}</domain:name>
        <domain:authInfo><domain:pw>{{d.authInfo}}</domain:pw></domain:authInfo>
      </domain:transfer></transfer>
    expect: {code: [1000, 1001]}
  - info: d
    wait: true
    expect: {xpath: {//domain:status/@s: "{{includes 'pendingTransfer'}}"}}
  - send: <transfer op="reject"><domain:transfer><domain:name>{{d.name}}</domain:name></domain:transfer></transfer>
  - info: d
    wait: true
    expect:
      xpath: {//domain:clID: "{{a.id}}", //domain:status/@s: "{{excludes 'pendingTransfer'}}"}

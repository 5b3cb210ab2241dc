id: rfc5730.command.after-failure
title: A session goes on after a command has failed
covers: [rfc5730-2-session-survives-errors, rfc5730-2-response-to-each]
needs: [stream]
given: {f: free-domain}
steps:
  # A connection of its own, since a shared one would be reopened unseen.
  - connect: login
    setup: true
  - send: <info><domain:info><domain:name>{{f.name}}</domain:name></domain:info></info>
    expect: {answered: true}
  - send: <check><domain:check/></check>
    expect: {answered: true}
  - send: <check><domain:check><domain:name>{{f.name}}</domain:name></domain:check></check>
    expect:
      code: 1000
      xpath: {//domain:cd/domain:name: "{{f.name}}"}
---
id: rfc5730.command.replayed
title: A renewal that is sent twice, clTRID and all, counts once
covers: [rfc5730-2-idempotent]
given: {d: {kind: domain, for: renew}}
let: {expiry: "{{day d.exDate}}", id: "{{unique}}"}
steps:
  - send: &renew |
      <renew><domain:renew>
        <domain:name>{{d.name}}</domain:name>
        <domain:curExpDate>{{expiry}}</domain:curExpDate>
        <domain:period unit="y">{{policy.periods.min}}</domain:period>
      </domain:renew></renew>
    clTRID: "{{id}}"
    setup: true
  # The server can refuse the copy or repeat its first answer.
  - send: *renew
    clTRID: "{{id}}"
    expect:
      either: [{refused: any}, {code: [1000, 1001]}]
      unchanged: d

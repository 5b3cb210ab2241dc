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
id: rfc5730.command.atomic
title: An update with one good and one impossible part does neither
covers: [rfc5730-2-atomic, rfc5730-3-failure-changes-nothing]
dialects: [ietf]
needs: ["domain-contacts:registrant"]
given: {d: domain, nobody: free-contact}
steps:
  - send: |
      <update><domain:update>
        <domain:name>{{d.name}}</domain:name>
        <domain:add><domain:status s="clientHold"/></domain:add>
        <domain:chg><domain:registrant>{{nobody.id}}</domain:registrant></domain:chg>
      </domain:update></update>
    expect: {refused: any, unchanged: d}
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
      </domain:renew></renew>
    clTRID: "{{id}}"
    setup: true
  # The server can refuse the copy or repeat its first answer.
  - send: *renew
    clTRID: "{{id}}"
    expect:
      either: [{refused: any}, {code: [1000, 1001]}]
      unchanged: d
---
id: rfc5730.command.offline-review
title: A create that awaits review says so, and its end is announced
covers: [rfc5730-2-pending-shown, rfc5730-2-pending-notice, rfc5730-3-1001]
dialects: [ietf]
needs: ["pending:create"]
given: {n: new-domain}
steps:
  - send: "{{n.create}}"
    pending: keep
    expect: {code: 1001}
    capture: {transaction: //trID/svTRID}
  # Only a warning: a quick review can be over before this info arrives.
  - info: n
    expect:
      should:
        xpath: {//domain:status/@s: "{{includes 'pendingCreate'}}"}
  # The notice can also go out of band, and the review can take longer than the run.
  - poll: n
    expect:
      code: 1301
      declined: [1300]
      xpath:
        //domain:panData/domain:name: "{{n.name}}"
        //domain:paTRID/svTRID: "{{transaction}}"

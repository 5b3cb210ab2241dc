id: rfc9154.transfer.mismatch
title: A request with {{row.what}} gets 2202
covers: [rfc9154-5.4-verify, "{{row.covers}}"]
needs: [transfer-new]
given: {d: "{{row.kind}}"}
table:
  - {name: former, what: an authInfo that has been unset, kind: domain-without-auth-info, pw: "{{d.authInfo}}", covers: rfc9154-4.4-unset}
  - {name: both-empty, what: an empty authInfo for a domain that has none, kind: domain-without-auth-info, pw: "", covers: rfc9154-4.4-unset}
  - {name: empty, what: an empty authInfo for a domain that has one, kind: domain, pw: "", covers: rfc9154-4.4-empty}
steps:
  - as: b
    send: |
      <transfer op="request"><domain:transfer>
        <domain:name>{{d.name}}</domain:name>
        <domain:authInfo><domain:pw>{{row.pw}}</domain:pw></domain:authInfo>
      </domain:transfer></transfer>
    expect: {code: 2202, declined: [2101, 2106], unchanged: d}
---
id: rfc9154.transfer.code
title: A request gets 1001 if the transfer is pending, and 1000 only if it is done
covers: [rfc9154-5.4-code]
given: {d: {kind: domain, for: transfer}}
steps:
  - as: b
    send: |
      <transfer op="request"><domain:transfer>
        <domain:name>{{d.name}}</domain:name>
        <domain:authInfo><domain:pw>{{d.authInfo}}</domain:pw></domain:authInfo>
      </domain:transfer></transfer>
    expect:
      declined: [2101, 2106]
      either:
        - {code: 1001, xpath: {//domain:trStatus: pending}}
        - {code: 1000, xpath: {//domain:trStatus: "{{oneof 'serverApproved' 'clientApproved'}}"}}
---
id: rfc9154.transfer.notice
title: The losing registrar must be told by a poll message
covers: [rfc9154-5.4-notice]
given: {d: {kind: domain, for: transfer}}
steps:
  - as: b
    setup: true
    send: |
      <transfer op="request"><domain:transfer>
        <domain:name>{{d.name}}</domain:name>
        <domain:authInfo><domain:pw>{{d.authInfo}}</domain:pw></domain:authInfo>
      </domain:transfer></transfer>
    expect: {declined: [2101, 2106]}
  - poll: d
    expect: {code: 1301}
---
id: rfc9154.transfer.unsets
title: After a {{row.name}} is transferred, its old authInfo gets 2202
covers: [rfc9154-5.4-unset]
given: {o: {kind: "{{row.name}}", for: transfer}}
table: [{name: domain, key: name}, {name: contact, key: id}]
steps:
  - as: b
    setup: true
    send: |
      <transfer op="request"><{{row.name}}:transfer>
        <{{row.name}}:{{row.key}}>{{o.id}}</{{row.name}}:{{row.key}}>
        <{{row.name}}:authInfo><{{row.name}}:pw>{{o.authInfo}}</{{row.name}}:pw></{{row.name}}:authInfo>
      </{{row.name}}:transfer></transfer>
    expect: {declined: [2101, 2102, 2106, 2306]}
  # This is refused where the transfer was made at once.
  - send: <transfer op="approve"><{{row.name}}:transfer><{{row.name}}:{{row.key}}>{{o.id}}</{{row.name}}:{{row.key}}></{{row.name}}:transfer></transfer>
    expect: {answered: true}
  - info: o
    as: b
    wait: true
    premise: the transfer did not complete
    expect: {xpath: {"//{{xml row.name}}:clID": "{{b.id}}"}}
  - send: |
      <info><{{row.name}}:info>
        <{{row.name}}:{{row.key}}>{{o.id}}</{{row.name}}:{{row.key}}>
        <{{row.name}}:authInfo><{{row.name}}:pw>{{o.authInfo}}</{{row.name}}:pw></{{row.name}}:authInfo>
      </{{row.name}}:info></info>
    expect: {code: 2202}

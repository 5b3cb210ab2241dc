id: rfc5734.connections.login-is-not-shared
title: A login on one connection does nothing for another
covers: [rfc5734-3-session-per-connection]
needs: ["sessions:2"]
steps:
  - {connect: login, conn: first, setup: true}
  - {connect: fresh, conn: second, setup: true}
  - send: <poll op="req"/>
    conn: second
    expect:
      either: [{refused: any}, {closed: true}]
  - send: <check><domain:check><domain:name>{{unique}}.{{zone}}</domain:name></domain:check></check>
    conn: first
---
id: rfc5734.connections.side-by-side
title: Two sessions of one registrar get their own answers, and one outlives the other's logout
covers: [rfc5734-3-same-connection, rfc5734-3-session-per-connection]
needs: ["sessions:2"]
given: {one: free-domain, two: free-domain}
steps:
  - {connect: login, conn: first, setup: true}
  - {connect: login, conn: second, expect: {code: 1000, declined: [2502]}}
  - send: <check><domain:check><domain:name>{{one.name}}</domain:name></domain:check></check>
    conn: first
    expect:
      xpath: {//domain:cd/domain:name: "{{one.name}}"}
  - {send: <logout/>, conn: first, setup: true}
  - send: <check><domain:check><domain:name>{{two.name}}</domain:name></domain:check></check>
    conn: second
    expect:
      xpath: {//domain:cd/domain:name: "{{two.name}}"}
---
id: rfc5734.pipeline.in-order
title: Commands sent in one write are each answered, in order
covers: [rfc5734-3-pipelining, rfc5734-3-in-order, rfc5730-2-in-order]
given: {one: free-domain, two: free-domain, three: free-domain}
steps:
  - pipeline:
      - send: <check><domain:check><domain:name>{{one.name}}</domain:name></domain:check></check>
        expect: {xpath: {//domain:cd/domain:name: "{{one.name}}"}}
      - send: <check><domain:check><domain:name>{{two.name}}</domain:name></domain:check></check>
        expect: {xpath: {//domain:cd/domain:name: "{{two.name}}"}}
      - send: <check><domain:check><domain:name>{{three.name}}</domain:name></domain:check></check>
        expect: {xpath: {//domain:cd/domain:name: "{{three.name}}"}}
---
id: rfc5734.pipeline.after-failure
title: A failed command does not harm those sent with it
covers: [rfc5734-3-in-order, rfc5730-2.1-independent]
given: {f: free-domain}
steps:
  - pipeline:
      - send: <info><domain:info><domain:name>{{f.name}}</domain:name></domain:info></info>
        expect: {answered: true, xpath: [not(//domain:chkData)]}
      - send: <check><domain:check/></check>
        expect: {answered: true}
      - send: <check><domain:check><domain:name>{{f.name}}</domain:name></domain:check></check>
        expect: {xpath: {//domain:cd/domain:name: "{{f.name}}"}}
---
# Answers in order are not enough: a server could run the commands side by side and sort the answers.
id: rfc5734.pipeline.sees-earlier-change
title: A command sees the change made by the one sent just before it
covers: [rfc5734-3-in-order, rfc5730-2-in-order]
given: {n: new-domain}
steps:
  - pipeline:
      - send: <check><domain:check><domain:name>{{n.name}}</domain:name></domain:check></check>
        expect: {xpath: {//domain:cd/domain:name/@avail: "{{true}}"}}
      - send: "{{n.create}}"
      - send: <info><domain:info><domain:name>{{n.name}}</domain:name></domain:info></info>
        expect: {xpath: {//domain:infData/domain:name: "{{n.name}}"}}
---
id: rfc5734.pipeline.whole-session
title: A login, a command and a logout sent in one write are each answered
covers: [rfc5734-3-pipelining, rfc5734-3-in-order]
given: {f: free-domain}
steps:
  - connect: fresh
    setup: true
  - pipeline:
      - send: <login><clID>{{a.id}}</clID><pw>{{a.password}}</pw>{{login.options}}{{login.services}}</login>
      - send: <check><domain:check><domain:name>{{f.name}}</domain:name></domain:check></check>
        expect: {xpath: {//domain:cd/domain:name: "{{f.name}}"}}
      - send: <logout/>
---
id: rfc5734.frame.two-messages
title: Two documents in one frame are not carried out
covers: [rfc5734-3-one-message]
needs: ["opt-in:broken-frames"]
steps:
  - connect: login
    setup: true
  - raw: |
      <epp xmlns="urn:ietf:params:xml:ns:epp-1.0"><command><poll op="req"/></command></epp>
      <epp xmlns="urn:ietf:params:xml:ns:epp-1.0"><command><poll op="req"/></command></epp>
    expect:
      either: [{refused: [2001]}, {closed: true}]
  - send: <hello/>
    expect:
      either: [{answered: true}, {closed: true}]

id: rfc5730.hello.in-session
title: A hello between two commands is answered with a greeting, and the session goes on
covers: [rfc5730-2.3-hello-in-session, rfc5730-2-greeting-on-hello]
steps:
  - send: <check><domain:check><domain:name>{{unique}}.{{zone}}</domain:name></domain:check></check>
    setup: true
  - send: <hello/>
    expect: {greeting: true}
  - send: <hello/>
    expect: {greeting: true}
  - send: <check><domain:check><domain:name>{{unique}}.{{zone}}</domain:name></domain:check></check>
---
# Section 2 has every hello answered with a greeting, but section 2.3 promises that only inside a session.
id: rfc5730.hello.before-login
title: A hello before login is answered with a greeting, and opens no session
covers: [rfc5730-2-greeting-on-hello, rfc5730-2.9.1.1-login-first]
steps:
  - connect: fresh
    setup: true
  - send: <hello/>
    expect:
      either: [{greeting: true}, {code: 2002}]
      should: {greeting: true}
  - send: <poll op="req"/>
    expect:
      either: [{refused: any}, {closed: true}]

id: rfc5730.login.success
title: A login is answered with 1000 and no data, and opens a session
covers: [rfc5730-2.9.1.1-success]
steps:
  - connect: login
    expect:
      code: 1000
      xpath: [not(//resData)]
  - send: <check><domain:check><domain:name>{{unique}}.{{zone}}</domain:name></domain:check></check>
---
id: rfc5730.login.identity
title: Each session acts for the registrar that logged in
covers: [rfc5730-2.9.1-identity]
given: {ours: shared-domain, theirs: {kind: shared-domain, as: b}}
steps:
  - send: <info><domain:info><domain:name>{{ours.name}}</domain:name></domain:info></info>
    expect:
      xpath: {//domain:clID: "{{nocase a.id}}"}
  - send: <info><domain:info><domain:name>{{theirs.name}}</domain:name></domain:info></info>
    as: b
    expect:
      xpath: {//domain:clID: "{{nocase b.id}}"}
---
id: rfc5730.login.required
title: "Before login, {{row.what}} is refused"
covers: [rfc5730-2.9.1.1-login-first, rfc5730-3-2002]
given: {f: free-domain}
table:
  - {name: check, what: a check, command: "<check><domain:check><domain:name>{{f.name}}</domain:name></domain:check></check>"}
  - {name: poll, what: a poll, command: '<poll op="req"/>'}
steps:
  - connect: fresh
    setup: true
  - send: "{{xml row.command}}"
    expect:
      refused: [2002]
      xpath: [not(//resData), not(//msgQ)]
---
id: rfc5730.login.required.info
title: Before login, an info is refused and shows nothing
covers: [rfc5730-2.9.1.1-login-first, rfc5730-3-2002]
given: {s: shared-domain}
steps:
  - connect: fresh
    setup: true
  - send: <info><domain:info><domain:name>{{s.name}}</domain:name></domain:info></info>
    expect:
      refused: [2002]
      xpath: [not(//resData)]
---
id: rfc5730.login.required.create
title: Before login, a create is refused and makes nothing
covers: [rfc5730-2.9.1.1-login-first, rfc5730-2.9.3.1-limited, rfc5730-3-2002]
given: {n: new-domain}
steps:
  - connect: fresh
    setup: true
  - send: "{{n.create}}"
    expect: {refused: [2002]}
  - disconnect: true
  - send: <check><domain:check><domain:name>{{n.name}}</domain:name></domain:check></check>
    expect:
      xpath: {//domain:cd/domain:name/@avail: "{{true}}"}
---
# A server can allow as few as one failure, so 2501 is as right as 2200.
id: rfc5730.login
title: "A login with {{row.what}} is refused and opens no session"
covers: ["{{row.covers}}", rfc5730-3-2200, rfc5730-3-2501]
needs: ["opt-in:failed-logins"]
table:
  - {name: wrong-password, what: a wrong password, id: "{{a.id}}", pw: "{{password}}", covers: rfc5730-2.9.1.1-wrong-password}
  - {name: unknown-client, what: an unknown client id, id: "{{cut (unique) 16}}", pw: "{{a.password}}", covers: rfc5730-2.9.1.1-wrong-password}
  - {name: password-case, what: the password in the other letter case, id: "{{a.id}}", pw: "{{swapcase a.password}}", covers: rfc5730-2.9.1.1-password-case}
steps:
  - connect: fresh
    setup: true
  - send: <login><clID>{{row.id}}</clID><pw>{{row.pw}}</pw>{{login.options}}{{login.services}}</login>
    expect:
      either: [{code: 2200}, {code: 2501, closed: true}]
  - send: <poll op="req"/>
    expect:
      either: [{refused: any}, {closed: true}]
  # A good login clears the server's count of failures, which could otherwise lock the account.
  - disconnect: true
  - connect: login
    setup: true
---
# The client id is unknown, so that no account is locked.
id: rfc5730.login.repeated-failures
title: Repeated wrong logins stay refused, and 2501 comes with a close
covers: [rfc5730-2.9.1.1-failure-limit, rfc5730-3-2200, rfc5730-3-2501]
needs: ["opt-in:failed-logins"]
let: {id: "{{cut (unique) 16}}"}
steps:
  - connect: fresh
    setup: true
  - send: &guess <login><clID>{{id}}</clID><pw>{{password}}</pw>{{login.options}}{{login.services}}</login>
    expect:
      either: [{code: 2200}, {code: 2501, closed: true}]
  - send: *guess
    expect:
      either: [{code: 2200}, {code: 2501, closed: true}, {closed: true}]
  - send: *guess
    expect:
      either: [{code: 2200}, {code: 2501, closed: true}, {closed: true}]
---
id: rfc5730.login.twice
title: A second login is refused with 2002, and the session goes on
covers: [rfc5730-2.9.1.1-second-login, rfc5730-3-2002]
needs: ["opt-in:failed-logins"]
steps:
  - connect: login
    setup: true
  - send: <login><clID>{{a.id}}</clID><pw>{{a.password}}</pw>{{login.options}}{{login.services}}</login>
    expect: {code: 2002}
  - send: <check><domain:check><domain:name>{{unique}}.{{zone}}</domain:name></domain:check></check>
---
# The schema allows only 1.0, so a server that validates first says 2001.
id: rfc5730.login.unknown-version
title: A login for another protocol version is refused and opens no session
covers: [rfc5730-2.9.1.1-options, rfc5730-3-2100]
needs: ["opt-in:failed-logins"]
steps:
  - connect: fresh
    setup: true
  - send: |
      <login>
        <clID>{{a.id}}</clID><pw>{{a.password}}</pw>
        <options><version>7.3</version><lang>{{login.lang}}</lang></options>
        {{login.services}}
      </login>
    expect: {refused: [2100, 2001]}
  - send: <poll op="req"/>
    expect:
      either: [{refused: any}, {closed: true}]
---
id: rfc5730.login.unknown-language
title: A login for a language that the greeting lacks is refused and opens no session
covers: [rfc5730-2.9.1.1-options, rfc5730-3-2102]
needs: ["opt-in:failed-logins", "not language:vo"]
steps:
  - connect: fresh
    setup: true
  - send: |
      <login>
        <clID>{{a.id}}</clID><pw>{{a.password}}</pw>
        <options><version>1.0</version><lang>vo</lang></options>
        {{login.services}}
      </login>
    expect: {refused: [2102, 2306]}
  - send: <poll op="req"/>
    expect:
      either: [{refused: any}, {closed: true}]
---
id: rfc5730.login.incomplete
title: "A login with {{row.what}} is refused and opens no session"
covers: [rfc5730-4-commands-valid, rfc5730-2.9.1.1-login-first]
needs: ["opt-in:failed-logins"]
table:
  - {name: no-password, what: no password, rest: "{{login.options}}{{login.services}}"}
  - {name: no-services, what: no services, rest: "<pw>{{a.password}}</pw>{{login.options}}"}
steps:
  - connect: fresh
    setup: true
  - send: <login><clID>{{a.id}}</clID>{{xml row.rest}}</login>
    expect: {refused: [2001, 2003, 2200, 2501]}
  - send: <poll op="req"/>
    expect:
      either: [{refused: any}, {closed: true}]
---
# A server's policy can insist on more services. That login fails, hence the opt-in.
id: rfc5730.login.fewest-services
title: A login for one object service and no extension opens a working session
covers: [rfc5730-2.9.1.1-services]
needs: ["opt-in:failed-logins"]
given: {f: free-domain}
steps:
  - connect: fresh
    setup: true
  - send: |
      <login>
        <clID>{{a.id}}</clID><pw>{{a.password}}</pw>{{login.options}}
        <svcs><objURI>{{namespace 'domain'}}</objURI></svcs>
      </login>
    expect: {code: 1000, declined: [2003, 2103, 2306, 2307, 2308]}
  - send: <check><domain:check><domain:name>{{f.name}}</domain:name></domain:check></check>
    bare: true
    expect:
      code: 1000
      declined: [2003, 2306]
      xpath: {//domain:cd/domain:name: "{{f.name}}"}
---
# Success draws only a warning: a server can read the codes as meant for the first use of the service.
id: rfc5730.login.unknown-service
title: "A login that asks for an unknown {{row.name}} is refused for that reason"
covers: [rfc5730-2.9.1.1-services]
needs: ["opt-in:failed-logins"]
table:
  - {name: object, more: "<objURI>urn:example:eppspec:gadget-1.0</objURI>"}
  - {name: extension, more: "<svcExtension><extURI>urn:example:eppspec:extra-1.0</extURI></svcExtension>"}
steps:
  - connect: fresh
    setup: true
  - send: |
      <login>
        <clID>{{a.id}}</clID><pw>{{a.password}}</pw>{{login.options}}
        <svcs><objURI>{{namespace 'domain'}}</objURI>{{xml row.more}}</svcs>
      </login>
    expect:
      either: [{code: 1000}, {refused: [2102, 2103, 2306, 2307]}]
      should: {refused: any}

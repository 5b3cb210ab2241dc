id: rfc8807.login
title: A login with {{row.what}} opens a session
covers: [rfc8807-3.2-password, "{{row.covers}}"]
table:
  - {name: password, what: its password in the extension, agent: "", pw: "{{a.password}}", covers: rfc8807-4.1-exact}
  - {name: padded, what: white space around the password, agent: "", pw: "\n\t {{a.password}} \n", covers: rfc8807-4.1-white-space}
  - name: user-agent
    what: a whole user agent
    agent: <loginSec:userAgent><loginSec:app>eppspec 1</loginSec:app><loginSec:tech>Google Go 1</loginSec:tech><loginSec:os>any Unix 1</loginSec:os></loginSec:userAgent>
    pw: "{{a.password}}"
    covers: rfc8807-4.1-user-agent
steps:
  - {connect: fresh, setup: true}
  - send: |
      <login><clID>{{a.id}}</clID><pw>[LOGIN-SECURITY]</pw>{{login.options}}{{login.services}}</login>
      <extension><loginSec:loginSec>{{xml row.agent}}<loginSec:pw>{{row.pw}}</loginSec:pw></loginSec:loginSec></extension>
    expect: {code: 1000}
  - send: <check><domain:check><domain:name>{{unique}}.{{zone}}</domain:name></domain:check></check>
---
id: rfc8807.login.refused
title: A login with {{row.what}} is refused
covers: ["{{row.covers}}"]
needs: ["opt-in:failed-logins"]
table:
  - name: wrong-password
    what: a wrong password in the extension
    pw: "[LOGIN-SECURITY]"
    extension: <extension><loginSec:loginSec><loginSec:pw>{{password}}{{password}}</loginSec:pw></loginSec:loginSec></extension>
    covers: rfc8807-3.2-password
  - name: longer-password
    what: more characters after the password
    pw: "[LOGIN-SECURITY]"
    extension: <extension><loginSec:loginSec><loginSec:pw>{{a.password}}{{password}}</loginSec:pw></loginSec:loginSec></extension>
    covers: rfc8807-4.1-exact
  - name: letter-case
    what: the extension's password in the other letter case
    pw: "[LOGIN-SECURITY]"
    extension: <extension><loginSec:loginSec><loginSec:pw>{{swapcase a.password}}</loginSec:pw></loginSec:loginSec></extension>
    covers: rfc8807-4.1-exact
  - {name: marker-alone, what: the marker and no extension, pw: "[LOGIN-SECURITY]", extension: "", covers: rfc8807-3.2-marker}
  - name: no-marker
    what: a wrong pw and the right password in the extension
    pw: "{{password}}"
    extension: <extension><loginSec:loginSec><loginSec:pw>{{a.password}}</loginSec:pw></loginSec:loginSec></extension>
    covers: rfc8807-4.1-only-with-marker
  - name: empty-user-agent
    what: an empty user agent
    pw: "[LOGIN-SECURITY]"
    extension: <extension><loginSec:loginSec><loginSec:userAgent/><loginSec:pw>{{a.password}}</loginSec:pw></loginSec:loginSec></extension>
    covers: rfc8807-4.1-not-empty
steps:
  - {connect: fresh, setup: true}
  - send: <login><clID>{{a.id}}</clID><pw>{{row.pw}}</pw>{{login.options}}{{login.services}}</login>{{xml row.extension}}
    expect: {refused: [2001, 2002, 2003, 2004, 2005, 2200, 2306, 2501]}
  - send: <poll op="req"/>
    expect:
      either: [{refused: any}, {closed: true}]
  # A good login clears the server's count of failures, which could otherwise lock the account.
  - disconnect: true
  - {connect: login, setup: true}

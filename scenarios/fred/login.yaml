id: fred.login.language
title: A login in {{row.name}} opens a session and returns no data
covers: [fred-login-session, fred-login-language]
needs: ["language:{{row.name}}"]
table: [{name: en}, {name: cs}]
steps:
  - {connect: fresh, setup: true, expect: {greeting: true}}
  - send: |
      <login>
        <clID>{{a.id}}</clID><pw>{{a.password}}</pw>
        <options><version>1.0</version><lang>{{row.name}}</lang></options>
        {{login.services}}
      </login>
    expect: {code: 1000, golden: fred/plain.xml}
  - send: <poll op="req"/>
    expect: {code: [1300, 1301]}
---
id: fred.login.no-extensions
title: A login may name the objects and no extension
covers: [fred-login-services]
steps:
  - {connect: fresh, setup: true, expect: {greeting: true}}
  - send: |
      <login>
        <clID>{{a.id}}</clID><pw>{{a.password}}</pw>{{login.options}}
        <svcs>
          <objURI>{{namespace 'contact'}}</objURI><objURI>{{namespace 'domain'}}</objURI>
          <objURI>{{namespace 'nsset'}}</objURI><objURI>{{namespace 'keyset'}}</objURI>
        </svcs>
      </login>
    expect: {code: 1000, golden: fred/plain.xml}
---
id: fred.login.bounds
title: A login with {{row.what}} is refused
covers: ["{{row.covers}}"]
needs: ["opt-in:failed-logins"]
table:
  - {name: short-id, what: a clID of 2 characters, id: "{{cut a.id 2}}", pw: "{{a.password}}", covers: fred-login-client-id}
  - {name: long-id, what: a clID of 17 characters, id: "{{pad a.id 17}}", pw: "{{a.password}}", covers: fred-login-client-id}
  - {name: short-password, what: a pw of 5 characters, id: "{{a.id}}", pw: "{{cut (password) 5}}", covers: fred-login-password}
  # This catches a server that reads only the first 16 characters.
  - {name: long-password, what: a pw of 17 characters, id: "{{a.id}}", pw: "{{pad a.password 17}}", covers: fred-login-password}
steps:
  - {connect: fresh, setup: true, expect: {greeting: true}}
  - send: <login><clID>{{row.id}}</clID><pw>{{row.pw}}</pw>{{login.options}}{{login.services}}</login>
    expect: {refused: [2001, 2004, 2005]}
  - send: <poll op="req"/>
    expect:
      either: [{refused: any}, {closed: true}]
---
id: fred.login.options
title: A login with {{row.what}} is refused
covers: ["{{row.covers}}"]
needs: ["opt-in:failed-logins", "not language:fy"]
table:
  - {name: version, what: version 1.1, version: "1.1", lang: "{{login.lang}}", services: "{{login.services}}", covers: fred-login-version}
  - {name: language, what: a third language, version: "1.0", lang: fy, services: "{{login.services}}", covers: fred-login-language}
  - {name: no-object, what: no object service, version: "1.0", lang: "{{login.lang}}", services: <svcs/>, covers: fred-login-services}
steps:
  - {connect: fresh, setup: true, expect: {greeting: true}}
  - send: |
      <login>
        <clID>{{a.id}}</clID><pw>{{a.password}}</pw>
        <options><version>{{row.version}}</version><lang>{{row.lang}}</lang></options>
        {{xml row.services}}
      </login>
    expect: {refused: [2001, 2003, 2100, 2102]}
  - send: <poll op="req"/>
    expect:
      either: [{refused: any}, {closed: true}]
---
id: fred.login.new-password
title: A newPW of {{row.length}} characters serves the next login, in its own letter case only
covers: [fred-login-new-password, fred-login-password]
needs: ["opt-in:failed-logins"]
table: [{name: shortest, length: 6}, {name: longest, length: 16}]
let: {old: "{{a.password}}", new: "{{join 'Qz' (cut (password) (add row.length -2))}}"}
steps:
  - {connect: fresh, setup: true, expect: {greeting: true}}
  - send: <login><clID>{{a.id}}</clID><pw>{{old}}</pw><newPW>{{new}}</newPW>{{login.options}}{{login.services}}</login>
    expect: {code: 1000, golden: fred/plain.xml}
  - {send: <logout/>, setup: true}
  - {connect: fresh, setup: true, expect: {greeting: true}}
  - send: <login><clID>{{a.id}}</clID><pw>{{swapcase new}}</pw>{{login.options}}{{login.services}}</login>
    expect: {refused: [2200, 2501]}
  - disconnect: true
  - {connect: fresh, setup: true, expect: {greeting: true}}
  - send: <login><clID>{{a.id}}</clID><pw>{{new}}</pw>{{login.options}}{{login.services}}</login>
    expect: {code: 1000}
---
id: fred.login.new-password.bounds
title: A newPW of {{row.length}} characters is refused, and the old password stays
covers: [fred-login-new-password]
needs: ["opt-in:failed-logins"]
table: [{name: too-short, length: 5}, {name: too-long, length: 17}]
let: {old: "{{a.password}}"}
steps:
  - {connect: fresh, setup: true, expect: {greeting: true}}
  - send: |
      <login>
        <clID>{{a.id}}</clID><pw>{{old}}</pw><newPW>{{cut (pad (password) 17) row.length}}</newPW>
        {{login.options}}{{login.services}}
      </login>
    expect: {refused: [2001, 2004, 2005]}
  - disconnect: true
  - {connect: fresh, setup: true, expect: {greeting: true}}
  - send: <login><clID>{{a.id}}</clID><pw>{{old}}</pw>{{login.options}}{{login.services}}</login>
    expect: {code: 1000}
---
id: fred.login.required
title: FRED's own commands are refused before login too
covers: [fred-login-first]
steps:
  - {connect: fresh, setup: true, expect: {greeting: true}}
  - send: <extension><fred:extcommand><fred:creditInfo/></fred:extcommand></extension>
    expect: {refused: [2002], golden: fred/refusal.xml}
---
id: fred.logout
title: A logout is answered with no data and ends the session
covers: [fred-login-logout]
steps:
  - {connect: login, setup: true}
  - send: <logout/>
    expect: {code: 1500, golden: fred/plain.xml}
  - send: <extension><fred:extcommand><fred:creditInfo/></fred:extcommand></extension>
    expect:
      either: [{closed: true}, {refused: any}]

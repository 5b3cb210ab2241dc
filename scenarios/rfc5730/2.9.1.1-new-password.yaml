# Should a case stop halfway, the run's clean-up puts the password back.
id: rfc5730.login.new-password
title: A login with newPW opens a session, and so does the new password after it
covers: [rfc5730-2.9.1.1-new-password, rfc5730-2.9.1.1-success]
needs: ["opt-in:password-change"]
let: {old: "{{a.password}}", new: "{{password}}"}
steps:
  - {connect: fresh, setup: true}
  - send: <login><clID>{{a.id}}</clID><pw>{{old}}</pw><newPW>{{new}}</newPW>{{login.options}}{{login.services}}</login>
    expect: {code: 1000, open: true, declined: [2102, 2201, 2306, 2308]}
  - {send: <logout/>, setup: true}
  - {connect: fresh, setup: true}
  - send: <login><clID>{{a.id}}</clID><pw>{{new}}</pw>{{login.options}}{{login.services}}</login>
    expect: {code: 1000}
---
id: rfc5730.login.new-password.old-refused
title: After a login with newPW, the old password is refused
covers: [rfc5730-2.9.1.1-new-password]
needs: ["opt-in:password-change", "opt-in:failed-logins"]
let: {old: "{{a.password}}", new: "{{password}}"}
steps:
  - {connect: fresh, setup: true}
  - send: <login><clID>{{a.id}}</clID><pw>{{old}}</pw><newPW>{{new}}</newPW>{{login.options}}{{login.services}}</login>
    expect: {code: 1000, declined: [2102, 2201, 2306, 2308]}
  # The case above judges whether the session is still there.
  - {send: <logout/>, setup: true, expect: {either: [{answered: true}, {closed: true}]}}
  - {connect: fresh, setup: true}
  - send: <login><clID>{{a.id}}</clID><pw>{{old}}</pw>{{login.options}}{{login.services}}</login>
    expect: {refused: [2200, 2501]}
---
id: rfc5730.login.new-password.unchanged
title: "A login with {{row.what}} is refused, and the password stays"
covers: [rfc5730-2.9.1.1-new-password, rfc5730-3-failure-changes-nothing]
needs: ["opt-in:password-change", "opt-in:failed-logins"]
let: {old: "{{a.password}}"}
table:
  - {name: wrong-password, what: newPW and a wrong password, pw: "{{password}}", new: "{{password}}"}
  - {name: too-short, what: a newPW of 5 characters, pw: "{{old}}", new: "{{cut (password) 5}}"}
steps:
  - {connect: fresh, setup: true}
  - send: <login><clID>{{a.id}}</clID><pw>{{row.pw}}</pw><newPW>{{row.new}}</newPW>{{login.options}}{{login.services}}</login>
    expect: {refused: [2001, 2004, 2005, 2200, 2306, 2501]}
  - disconnect: true
  - {connect: fresh, setup: true}
  - send: <login><clID>{{a.id}}</clID><pw>{{old}}</pw>{{login.options}}{{login.services}}</login>
    expect: {code: 1000}

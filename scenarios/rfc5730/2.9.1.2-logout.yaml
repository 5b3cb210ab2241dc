id: rfc5730.logout.success
title: A logout is answered with 1500 and no data, and ends the session
covers: [rfc5730-2.9.1.2-success, rfc5730-3-1500]
steps:
  - connect: login
    setup: true
  - send: <logout/>
    expect:
      code: 1500
      xpath: [not(//resData)]
  # Whether the connection closes is the transport's matter.
  - send: <poll op="req"/>
    expect:
      either: [{closed: true}, {refused: any}]
---
id: rfc5730.logout.before-login
title: A logout before login is refused with 2002
covers: [rfc5730-2.9.1.2-needs-login, rfc5730-3-2002]
steps:
  - connect: fresh
    setup: true
  - send: <logout/>
    expect: {code: 2002}

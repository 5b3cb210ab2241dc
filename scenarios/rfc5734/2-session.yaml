id: rfc5734.session.greeting
title: The server speaks first, with one greeting and no more
covers: [rfc5734-2-greeting, rfc5734-3-client-initiates]
steps:
  - connect: fresh
    expect: {greeting: true}
  - receive: true
    expect: {silent: true}
---
id: rfc5734.session.logout-closes
title: The server closes the connection after answering a logout
covers: [rfc5734-2-close-on-logout]
steps:
  - connect: login
    setup: true
  # The exact code is left to rfc5730.logout.success.
  - send: <logout/>
    expect: {code: [1500, 1000], closed: true}
---
id: rfc5734.session.dropped
title: A session that the client drops is over, and a new one can begin
covers: [rfc5734-2-client-close, rfc5734-3-session-per-connection]
steps:
  - connect: login
    setup: true
  - disconnect: true
  - connect: fresh
    expect: {greeting: true}
  - send: <poll op="req"/>
    expect:
      either: [{refused: any}, {closed: true}]
  - disconnect: true
  # The server may need a moment to notice the close.
  - connect: login
    wait: 3s
    expect: {code: 1000}

id: repp.hello
title: OPTIONS on the root gives the greeting
covers: [repp-9.1-greeting]
steps:
  - http: OPTIONS /
    expect: {status: 200, greeting: true, golden: rfc5730/greeting.xml}
---
id: repp.hello.not-unasked
title: A connection on which nothing is asked gets no greeting
covers: [repp-9.1-not-unasked]
steps:
  - http: none
    expect:
      either: [{silent: true}, {closed: true}]

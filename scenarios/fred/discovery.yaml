id: fred.greeting.on-connect
title: A new connection gets a greeting that offers version 1.0 and the four objects
covers: [fred-discovery-greeting]
steps:
  - connect: fresh
    expect: {greeting: true, golden: fred/greeting.xml}
---
id: fred.greeting.on-hello
title: A hello gets that greeting before login and after
covers: [fred-discovery-greeting]
steps:
  - send: <hello/>
    expect: {greeting: true, golden: fred/greeting.xml}
  - {connect: fresh, setup: true, expect: {greeting: true}}
  - send: <hello/>
    expect: {greeting: true, golden: fred/greeting.xml}
---
id: fred.greeting.languages
title: The greeting offers English and Czech
covers: [fred-discovery-languages]
steps:
  - send: <hello/>
    expect:
      greeting: true
      xpath: {//svcMenu/lang: "{{includes 'en' 'cs'}}"}
---
id: fred.greeting.dcp
title: The data collection policy has each of its parts, as often as it may
covers: [fred-discovery-dcp]
steps:
  - send: <hello/>
    expect:
      greeting: true
      golden: rfc5730/dcp.xml
      xpath:
        - count(//dcp/access/*) = 1
        - not(//dcp/statement[not(purpose/*) or not(recipient/*) or count(retention/*) != 1])
        - not(//dcp//expiry[count(*) != 1 or not(absolute | relative)])

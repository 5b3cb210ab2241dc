id: rfc5730.greeting.on-connect
title: The first thing on a new connection is a whole greeting
covers: [rfc5730-2-greeting-on-connect, rfc5730-2.4-contents]
steps:
  - connect: fresh
    expect: {greeting: true, golden: rfc5730/greeting.xml}
---
id: rfc5730.greeting.on-hello
title: The greeting that answers a hello is whole too
covers: [rfc5730-2-greeting-on-hello, rfc5730-2.4-contents]
steps:
  - send: <hello/>
    expect: {greeting: true, golden: rfc5730/greeting.xml}
---
id: rfc5730.greeting.time
title: The greeting gives the present time
covers: [rfc5730-2.4-current-time]
steps:
  - send: <hello/>
    expect:
      greeting: true
      xpath: {//svDate: "{{now}}"}
---
id: rfc5730.greeting.menu
title: The menu offers version 1.0, and the object service that the server answers for
covers: [rfc5730-2.4-menu]
given: {f: free-domain}
steps:
  - send: <check><domain:check><domain:name>{{f.name}}</domain:name></domain:check></check>
    setup: true
  - send: <hello/>
    expect:
      greeting: true
      xpath:
        //svcMenu/version: "{{includes '1.0'}}"
        //svcMenu/objURI: "{{includes (namespace 'domain')}}"
---
# The schema's language type is looser than RFC 4646: it lets through "e" and "en-a".
id: rfc5730.greeting.language-tags
title: The menu's languages are well-formed tags
covers: [rfc5730-2.4-language-tags]
steps:
  - send: <hello/>
    expect:
      greeting: true
      xpath:
        //svcMenu/lang: "{{regex '(?i)([a-z]{2,8}|i-[a-z]{3,8})(-[a-z0-9]{2,8}|-[a-wyz0-9]-[a-z0-9]{2,8})*(-x(-[a-z0-9]{1,8})+)?|x(-[a-z0-9]{1,8})+'}}"
---
# The schema lets purpose and recipient be empty; the text does not.
id: rfc5730.greeting.dcp
title: The data collection policy names its access, purposes, recipients and retention
covers: [rfc5730-2.4-dcp-access, rfc5730-2.4-dcp-statement]
steps:
  - send: <hello/>
    expect:
      greeting: true
      golden: rfc5730/dcp.xml
      xpath:
        - count(//dcp/access/*) = 1
        - not(//dcp/statement[not(purpose/*)])
        - not(//dcp/statement[not(recipient/*)])
        - not(//dcp/statement[count(retention/*) != 1])
---
id: rfc5730.greeting.dcp-expiry
title: The data collection policy has not expired
covers: [rfc5730-2.4-dcp-expiry]
steps:
  - send: <hello/>
    expect:
      greeting: true
      xpath:
        not(//dcp/expiry[count(absolute | relative) != 1]): "{{true}}"
        //dcp/expiry/absolute: "{{optional (future)}}"
        //dcp/expiry/relative: "{{optional (regex 'P.+')}}"

id: rfc5732.check.free
title: An unused host name is available
covers: [rfc5732-3.1.1-answer, rfc5732-3.1.1-avail]
given: {h: free-host}
steps:
  - send: <check><host:check><host:name>{{h.name}}</host:name></host:check></check>
    expect: {code: 1000, golden: rfc5732/check-free.xml}
---
id: rfc5732.check.taken
title: The name of an existing host is not available
covers: [rfc5732-3.1.1-answer, rfc5732-3.1.1-avail, rfc5732-3.1.1-reason-language]
given: {h: shared-host}
steps:
  - send: <check><host:check><host:name>{{h.name}}</host:name></host:check></check>
    expect:
      code: 1000
      golden: rfc5732/check-taken.xml
      xpath: {//host:reason/@lang: "{{optional (regex (join '(?i)' login.lang '(-.+)?'))}}"}
---
id: rfc5732.check.taken-by-another
title: Another registrar's subordinate host is not available
covers: [rfc5732-3.1.1-avail]
given: {h: shared-host-with-glue}
steps:
  - as: b
    send: <check><host:check><host:name>{{h.name}}</host:name></host:check></check>
    expect: {code: 1000, golden: rfc5732/check-taken.xml}
---
id: rfc5732.check.several
title: A check of three names answers each on its own
covers: [rfc5732-3.1.1-answer, rfc5732-3.1.1-avail]
needs: [names-per-check:3]
given: {first: free-host, taken: shared-host, last: free-host}
steps:
  - send: |
      <check><host:check>
        <host:name>{{first.name}}</host:name>
        <host:name>{{taken.name}}</host:name>
        <host:name>{{last.name}}</host:name>
      </host:check></check>
    expect:
      code: 1000
      xpath:
        "//host:name[@avail='1' or @avail='true']": "{{set first.name last.name}}"
        "//host:name[@avail='0' or @avail='false']": "{{set taken.name}}"
---
id: rfc5732.check.invalid-name
title: A malformed host name is never called available
covers: [rfc5732-3.1.1-avail, rfc5732-2.1-syntax]
given: {h: free-host}
steps:
  - send: <check><host:check><host:name>-ns!.{{h.name}}</host:name></host:check></check>
    expect:
      either:
        - {code: 1000, xpath: {//host:cd/host:name/@avail: "{{false}}"}}
        - refused: [2001, 2004, 2005, 2306]
---
id: rfc5732.check.no-name
title: A check that names no host is refused
covers: [rfc5732-3.1.1-error, rfc5732-4-schema]
steps:
  - send: <check><host:check/></check>
    expect: {refused: [2001, 2003]}

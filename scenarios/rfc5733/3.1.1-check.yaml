id: rfc5733.check.free
title: An unused contact id is available
covers: [rfc5733-3.1.1-answer, rfc5733-3.1.1-avail]
given: {c: free-contact}
steps:
  - send: <check><contact:check><contact:id>{{c.id}}</contact:id></contact:check></check>
    expect: {code: 1000, golden: rfc5733/check-free.xml}
---
id: rfc5733.check.taken
title: The id of an existing contact is not available
covers: [rfc5733-3.1.1-answer, rfc5733-3.1.1-avail, rfc5733-3.1.1-reason-language]
given: {c: shared-contact}
steps:
  - send: <check><contact:check><contact:id>{{c.id}}</contact:id></contact:check></check>
    expect:
      code: 1000
      golden: rfc5733/check-taken.xml
      xpath: {//contact:reason/@lang: "{{optional (regex (join '(?i)' login.lang '(-.+)?'))}}"}
---
id: rfc5733.check.several
title: A check of three ids answers each on its own
covers: [rfc5733-3.1.1-answer, rfc5733-3.1.1-avail]
needs: [names-per-check:3]
given: {first: free-contact, taken: shared-contact, last: free-contact}
steps:
  - send: |
      <check><contact:check>
        <contact:id>{{first.id}}</contact:id>
        <contact:id>{{taken.id}}</contact:id>
        <contact:id>{{last.id}}</contact:id>
      </contact:check></check>
    expect:
      code: 1000
      xpath:
        "//contact:id[@avail='1' or @avail='true']": "{{set first.id last.id}}"
        "//contact:id[@avail='0' or @avail='false']": "{{set taken.id}}"
---
id: rfc5733.check.no-id
title: A check that names no contact is refused
covers: [rfc5733-3.1.1-error, rfc5733-4-schema]
steps:
  - send: <check><contact:check/></check>
    expect: {refused: [2001, 2003]}
---
id: rfc5733.check.invalid-id
title: An id that is too long is never called available
covers: [rfc5733-3.1.1-error, rfc5733-2.1-length]
given: {c: free-contact}
steps:
  - send: <check><contact:check><contact:id>{{pad c.id 17}}</contact:id></contact:check></check>
    expect:
      either:
        - refused: [2001, 2004, 2005]
        - {code: 1000, xpath: {//contact:id/@avail: "{{false}}"}}

# Each rule is judged on every answer of the run. The steps give it some to judge when it runs alone.
id: repp.every-answer
title: "{{row.title}}"
covers: ["{{row.covers}}"]
rule: "{{row.rule}}"
given: {f: free-domain}
table:
  - name: status
    rule: http-status
    title: Every result comes with status 200, or with the status that replaces its code
    covers: [repp-8.3.2-status, repp-8.3.2-replaced-codes]
  - name: result-code
    rule: http-result
    title: Every X-REPP-eppcode is there and agrees with the body
    covers: repp-8.3.1-result-code
  - name: transaction-ids
    rule: http-trids
    title: Every X-REPP-svtrid and X-REPP-cltrid is there and agrees with the body
    covers: [repp-8.3.1-transaction-ids, repp-8.2.2-cltrid]
  - name: media-type
    rule: http-media-type
    title: Every EPP document is labelled application/epp+xml
    covers: repp-8.3.2-generic-headers
  - name: obsolete-codes
    rule: obsolete-codes
    title: No answer has a code that belongs to sessions
    covers: repp-14-obsolete-codes
steps:
  - send: <poll op="req"/>
    expect: {answered: true}
  - send: <check><domain:check><domain:name>{{f.name}}</domain:name></domain:check></check>
    expect: {answered: true}
  - send: <info><domain:info><domain:name>{{f.name}}</domain:name></domain:info></info>
    expect: {answered: true}
---
id: repp.not-cached
title: "The answer to {{row.what}} may not be reused by a cache"
covers: [repp-8.3.2-generic-headers]
given: {f: free-domain}
table:
  - {name: check, what: a check, request: "HEAD /domains/{{f.name}}"}
  - {name: poll, what: a poll, request: GET /messages}
steps:
  - http: "{{row.request}}"
    expect:
      headers: {Cache-Control: "{{includes (regex '(?i).*(no-store|no-cache|max-age=0).*')}}"}

id: rfc5730.response.success
title: A plain success is 1000, with a description, data and a transaction id
covers: [rfc5730-2.6-contents, rfc5730-3-1000, rfc5730-3-code-and-text]
given: {f: free-domain}
steps:
  - send: <check><domain:check><domain:name>{{f.name}}</domain:name></domain:check></check>
    expect: {code: 1000, golden: rfc5730/success.xml}
---
id: rfc5730.response.failure
title: A failure has a description for each result, and a transaction id
covers: [rfc5730-2.6-contents, rfc5730-3-code-and-text]
given: {f: free-domain}
steps:
  - send: <info><domain:info><domain:name>{{f.name}}</domain:name></domain:info></info>
    expect: {answered: true, golden: rfc5730/failure.xml}
---
id: rfc5730.response.no-quotes
title: Descriptions are not wrapped in quotation marks
covers: [rfc5730-3-no-quotes]
given: {f: free-domain}
steps:
  - send: <check><domain:check><domain:name>{{f.name}}</domain:name></domain:check></check>
    expect:
      xpath: {//result/msg: "{{excludes (regex '\".*\"')}}"}
  - send: <info><domain:info><domain:name>{{f.name}}</domain:name></domain:info></info>
    expect:
      answered: true
      xpath: {//result/msg: "{{excludes (regex '\".*\"')}}"}

id: rfc5730.check.several
title: A check answers once for each object that it names
covers: [rfc5730-2.9.2.1-answer]
needs: ["names-per-check:2"]
given: {first: free-domain, second: free-domain}
steps:
  - send: |
      <check><domain:check>
        <domain:name>{{first.name}}</domain:name>
        <domain:name>{{second.name}}</domain:name>
      </domain:check></check>
    expect:
      code: 1000
      xpath:
        //resData/domain:chkData/domain:cd/domain:name: "{{set first.name second.name}}"
        count(//domain:cd/domain:name/@avail): "2"
        //domain:cd/domain:name/@avail: "{{boolean}}"
---
id: rfc5730.check.no-reason-when-available
title: An object that can be provisioned comes without a reason
covers: [rfc5730-2.9.2.1-reason]
given: {f: free-domain}
steps:
  - send: <check><domain:check><domain:name>{{f.name}}</domain:name></domain:check></check>
    expect:
      code: 1000
      xpath: ["not(//domain:cd[domain:name/@avail = '1' or domain:name/@avail = 'true']/domain:reason)"]
---
id: rfc5730.check.other-registrar
title: A registrar can check another's object, and finds it taken
covers: [rfc5730-2.9.2.1-open-to-all, rfc5730-2.9.2.1-answer]
given: {s: shared-domain}
steps:
  - send: <check><domain:check><domain:name>{{s.name}}</domain:name></domain:check></check>
    as: b
    expect:
      code: 1000
      xpath: {//domain:cd/domain:name: "{{s.name}}", //domain:cd/domain:name/@avail: "{{false}}"}

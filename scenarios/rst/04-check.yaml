id: rst.epp-04.malformed-name
title: A check of a malformed domain name says unavailable, or gets 2001, 2004 or 2005
covers: [rst-04-invalid]
steps:
  - send: <check><domain:check><domain:name>-{{unique}}!.{{zone}}</domain:name></domain:check></check>
    expect:
      either:
        - {code: [2001, 2004, 2005]}
        - {code: 1000, xpath: {//domain:cd/domain:name/@avail: "{{false}}"}}
---
id: rst.epp-05.malformed-name
title: A check of a malformed host name says unavailable, or gets 2001, 2004 or 2005
covers: [rst-05-invalid]
needs: [offers:host]
given: {h: free-host}
steps:
  - send: <check><host:check><host:name>ns!.{{h.name}}</host:name></host:check></check>
    expect:
      either:
        - {code: [2001, 2004, 2005]}
        - {code: 1000, xpath: {//host:cd/host:name/@avail: "{{false}}"}}

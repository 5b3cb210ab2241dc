id: repp.trailing-slash.root
title: The root gives a greeting with a slash and without
covers: [repp-6-trailing-slash]
steps:
  - {http: OPTIONS /, expect: {greeting: true}}
  - {http: OPTIONS, expect: {greeting: true}}
---
id: repp.trailing-slash.check
title: A check with a trailing slash is a check
covers: [repp-6-trailing-slash]
given: {f: free-domain}
steps:
  - http: HEAD /domains/{{f.name}}/
    expect: {code: 1000, xpath: {//domain:name/@avail: "{{true}}"}}
---
id: repp.trailing-slash.messages
title: A poll with a trailing slash is a poll
covers: [repp-6-trailing-slash]
steps:
  - http: GET /messages/
    expect: {code: [1300, 1301]}
---
id: repp.trailing-slash.life
title: A domain is created, read, updated and deleted by paths that end in a slash
covers: [repp-6-trailing-slash]
given: {n: new-domain}
steps:
  - http: {request: POST /domains/, body: "{{n.create}}"}
    expect: {code: [1000, 1001]}
  - http: GET /domains/{{n.name}}/
    expect: {code: 1000, xpath: {//domain:infData/domain:name: "{{n.name}}"}}
  - http: GET /domains/{{n.name}}/none/
    expect: {code: 1000, xpath: {//domain:infData/domain:name: "{{n.name}}"}}
  - http:
      request: PUT /domains/{{n.name}}/
      body: |
        <update><domain:update>
          <domain:name>{{n.name}}</domain:name>
          <domain:add><domain:status s="clientHold"/></domain:add>
        </domain:update></update>
    expect: {code: [1000, 1001], declined: [2102, 2306]}
  - http: DELETE /domains/{{n.name}}/
    expect: {code: [1000, 1001], gone: n}
---
# Both objects are the registrar's, so nothing but the mismatch stands in the way.
id: repp.id-mismatch.update
title: "An update of one {{row.name}} sent to the URL of another gets 412 and changes neither"
covers: [repp-6-id-mismatch]
table:
  - {name: domain, key: name}
  - {name: host, key: name}
  - {name: contact, key: id}
given: {named: "{{row.name}}", other: "{{row.name}}"}
steps:
  - http:
      request: PUT /{{row.name}}s/{{named.id}}
      body: |
        <update><{{row.name}}:update>
          <{{row.name}}:{{row.key}}>{{other.id}}</{{row.name}}:{{row.key}}>
          <{{row.name}}:add><{{row.name}}:status s="clientDeleteProhibited"/></{{row.name}}:add>
        </{{row.name}}:update></update>
    expect: {status: 412, unchanged: [named, other]}
---
id: repp.id-mismatch.renew
title: A renew of one domain sent to the URL of another gets 412 and renews neither
covers: [repp-6-id-mismatch]
given: {named: domain, other: domain}
steps:
  - http:
      request: PUT /domains/{{named.name}}/validity
      body: |
        <renew><domain:renew>
          <domain:name>{{other.name}}</domain:name>
          <domain:curExpDate>{{day other.exDate}}</domain:curExpDate>
        </domain:renew></renew>
    expect: {status: 412, unchanged: [named, other]}
---
id: repp.id-mismatch.transfer
title: A transfer request for one domain sent to the URL of another gets 412 and starts no transfer
covers: [repp-6-id-mismatch]
given: {named: domain, other: domain}
steps:
  - as: b
    http:
      request: POST /domains/{{named.name}}/transfer
      body: |
        <transfer op="request"><domain:transfer>
          <domain:name>{{other.name}}</domain:name>
          <domain:authInfo><domain:pw>{{other.authInfo}}</domain:pw></domain:authInfo>
        </domain:transfer></transfer>
    expect: {status: 412, unchanged: [named, other]}

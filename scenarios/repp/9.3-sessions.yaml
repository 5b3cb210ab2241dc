# The first step is there for a server that would remember who has been here. OPTIONS is left out: over TCP, too, a
# stranger gets a greeting.
id: repp.credentials.missing
title: "{{row.what}} without credentials is refused, even after one with them"
covers: [repp-9.3-credentials, repp-4-stateless]
given: {f: free-domain}
table:
  - {name: check, what: A check, request: "HEAD /domains/{{f.name}}"}
  - {name: info, what: An info, request: "GET /domains/{{f.name}}"}
  - {name: poll, what: A poll, request: GET /messages}
steps:
  - http: "{{row.request}}"
    setup: true
    expect: {answered: true}
  - http: {request: "{{row.request}}", credentials: none}
    expect: {status: [401, 403]}
---
id: repp.credentials.missing.delete
title: A delete without credentials is refused and changes nothing
covers: [repp-9.3-credentials]
given: {d: domain}
steps:
  - http: {request: "DELETE /domains/{{d.name}}", credentials: none}
    expect: {status: [401, 403], unchanged: d}
---
id: repp.credentials.wrong
title: A wrong password is refused, and the right one is served after it
covers: [repp-9.3-credentials, repp-10-failure-isolated]
steps:
  - http: {request: GET /messages, password: "{{password}}"}
    expect: {status: [401, 403]}
  - http: GET /messages
    expect: {code: [1300, 1301]}
---
# A load balancer may set cookies. They must not open a session.
id: repp.credentials.cookies
title: Cookies do not stand in for credentials
covers: [repp-4-stateless, repp-9.3-credentials]
steps:
  - http: GET /messages
    setup: true
  - http: {request: GET /messages, credentials: cookies}
    expect: {status: [401, 403]}
---
id: repp.no-login
title: "A login sent to {{row.path}} is refused"
covers: [repp-9.3.1-no-login]
table: [{name: root, path: /}, {name: resource, path: /login}]
steps:
  - http:
      request: POST {{xml row.path}}
      body: |
        <epp xmlns="urn:ietf:params:xml:ns:epp-1.0"><command>
          <login><clID>{{a.id}}</clID><pw>{{a.password}}</pw>{{login.options}}{{login.services}}</login>
          <clTRID>{{clTRID}}</clTRID>
        </command></epp>
    expect:
      either: [{status: [4xx, 501]}, {refused: any}]
---
id: repp.no-logout
title: "A logout sent to {{row.path}} is refused"
covers: [repp-9.3.2-no-logout]
table: [{name: root, path: /}, {name: resource, path: /logout}]
steps:
  - http:
      request: POST {{xml row.path}}
      body: <epp xmlns="urn:ietf:params:xml:ns:epp-1.0"><command><logout/><clTRID>{{clTRID}}</clTRID></command></epp>
    expect:
      either: [{status: [4xx, 501]}, {refused: any}]
---
id: repp.namespace.extension
title: A create with an extension that the server lacks is refused with 2103 and creates nothing
covers: [repp-9.3.1-namespaces]
given: {n: new-domain}
steps:
  - http:
      request: POST /domains
      body: |
        {{n.create}}
        <extension><extra:create xmlns:extra="urn:example:eppspec:extra-1.0"/></extension>
    expect: {refused: [2103], absent: n}
---
# The elements are a domain's in all but their namespace. That is also a body which does not suit its resource.
id: repp.namespace.object
title: A create in a namespace that the server lacks is refused with 2307 and creates nothing
covers: [repp-9.3.1-namespaces]
given: {n: new-domain}
steps:
  - http:
      request: POST /domains
      body: |
        <create><domain:create xmlns:domain="urn:example:eppspec:gadget-1.0">
          <domain:name>{{n.name}}</domain:name>
          <domain:authInfo><domain:pw>{{n.authInfo}}</domain:pw></domain:authInfo>
        </domain:create></create>
    expect:
      either: [{refused: [2307, 2001]}, {status: 400}]
      absent: n

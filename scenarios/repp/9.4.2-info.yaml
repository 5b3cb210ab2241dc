id: repp.info
title: "GET on a {{row.name}} gives its info"
covers: [repp-9.4.2-info, repp-6-collections]
table: [{name: domain}, {name: host}, {name: contact}]
given: {s: "shared-{{row.name}}"}
steps:
  - http: GET /{{row.name}}s/{{s.id}}
    expect: {code: 1000, golden: "repp/info-{{row.name}}.xml"}
---
id: repp.info.hosts
title: "GET on {{row.what}}"
covers: [repp-9.4.2.1-hosts]
needs: ["name-servers:2", "hosts:objects"]
given: {d: shared-domain-with-host}
table:
  - name: default
    what: a domain lists delegated and subordinate hosts
    request: GET /domains/{{d.name}}
    delegated: "{{includes d.ns1 d.ns2}}"
    subordinate: "{{set d.child.name}}"
  - name: all
    what: its /all lists delegated and subordinate hosts
    request: GET /domains/{{d.name}}/all
    delegated: "{{includes d.ns1 d.ns2}}"
    subordinate: "{{set d.child.name}}"
  - name: del
    what: its /del lists only delegated hosts
    request: GET /domains/{{d.name}}/del
    delegated: "{{includes d.ns1 d.ns2}}"
    subordinate: "{{absent}}"
  - name: sub
    what: its /sub lists only subordinate hosts
    request: GET /domains/{{d.name}}/sub
    delegated: "{{absent}}"
    subordinate: "{{set d.child.name}}"
  - name: none
    what: its /none lists no hosts
    request: GET /domains/{{d.name}}/none
    delegated: "{{absent}}"
    subordinate: "{{absent}}"
steps:
  - http: "{{row.request}}"
    expect:
      code: 1000
      xpath:
        //domain:infData/domain:name: "{{d.name}}"
        //domain:ns/domain:hostObj: "{{row.delegated}}"
        //domain:infData/domain:host: "{{row.subordinate}}"
---
# RFC 5731 owes a registrar with the right authInfo all that the sponsor sees.
id: repp.info.auth-info
title: Another registrar that sends a domain's authInfo in the header sees the domain
covers: [repp-8.2.2-auth-info]
given: {d: shared-domain}
steps:
  - http: GET /domains/{{d.name}}
    setup: true
    capture: {shown: "count(//domain:infData/*[not(self::domain:authInfo)])"}
  - as: b
    http: {request: "GET /domains/{{d.name}}", auth_info: "{{d.authInfo}}"}
    expect:
      code: 1000
      xpath:
        //domain:infData/domain:name: "{{d.name}}"
        count(//domain:infData/*[not(self::domain:authInfo)]): "{{atleast shown}}"
---
id: repp.info.wrong-auth-info
title: Wrong authInfo in the header does not reveal the right one
covers: [repp-8.2.2-auth-info]
given: {d: shared-domain}
steps:
  - as: b
    http: {request: "GET /domains/{{d.name}}", auth_info: "{{secret}}"}
    expect:
      either: [{refused: any}, {code: 1000}]
      xpath: {"//domain:authInfo/domain:pw[. != '']": "{{absent}}"}

# With "again", the answer that is judged is the one to the second sending.
id: repp.connection.not-persistent
title: A connection is closed after one request, though the client asks to keep it
covers: [repp-10-not-persistent]
steps:
  - http: {request: GET /messages, headers: {Connection: keep-alive}, again: afterwards}
    expect: {closed: true}
---
# This section demands 2002, and section 14 retires it. Closing after the first answer obeys both.
id: repp.connection.no-pipelining
title: Of two requests sent at once, the second is not served
covers: [repp-10-no-pipelining]
steps:
  - http: {request: GET /messages, headers: {Connection: keep-alive}, again: pipelined}
    expect:
      either: [{closed: true}, {code: 2002}, {status: 4xx}]
---
id: repp.batch
title: "A request with {{row.what}} is refused and changes nothing"
covers: [repp-10-no-batches]
given: {d: domain}
table:
  - {name: commands, what: two commands in one document, between: ""}
  - {name: documents, what: two documents, between: '</epp><epp xmlns="urn:ietf:params:xml:ns:epp-1.0">'}
steps:
  - http:
      request: PUT /domains/{{d.name}}
      body: |
        <epp xmlns="urn:ietf:params:xml:ns:epp-1.0">
          <command><update><domain:update xmlns:domain="urn:ietf:params:xml:ns:domain-1.0">
            <domain:name>{{d.name}}</domain:name>
            <domain:add><domain:status s="clientHold"/></domain:add>
          </domain:update></update></command>
          {{xml row.between}}
          <command><update><domain:update xmlns:domain="urn:ietf:params:xml:ns:domain-1.0">
            <domain:name>{{d.name}}</domain:name>
            <domain:add><domain:status s="clientRenewProhibited"/></domain:add>
          </domain:update></update></command>
        </epp>
    clTRID: none
    expect:
      either: [{status: [4xx, 501]}, {refused: any}]
      unchanged: d
---
id: repp.after-failure
title: A create that was cut short is refused, and can be sent again whole
covers: [repp-10-failure-isolated]
given: {n: new-domain}
steps:
  - http:
      request: POST /domains
      body: <epp xmlns="urn:ietf:params:xml:ns:epp-1.0"><command><create>
    expect:
      either: [{status: 400}, {refused: [2001]}]
  - http: {request: POST /domains, body: "{{n.create}}"}
    expect: {code: [1000, 1001]}

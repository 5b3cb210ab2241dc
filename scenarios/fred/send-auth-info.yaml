id: fred.send-auth-info
title: A sendAuthInfo for a {{row.name}} succeeds and gives away neither the secret nor an address
covers: [fred-send-authinfo-answer, fred-send-authinfo-masked]
# All of a run's contacts have the same address.
given: {o: "{{row.name}}", c: shared-contact}
table:
  - {name: domain, id: "domain:name"}
  - {name: contact, id: "contact:id"}
  - {name: nsset, id: "nsset:id"}
  - {name: keyset, id: "keyset:id"}
steps:
  # The registry may make a new authInfo for the mail.
  - send: |
      <extension><fred:extcommand><fred:sendAuthInfo>
        <{{xml row.name}}:sendAuthInfo><{{xml row.id}}>{{o.id}}</{{xml row.id}}></{{xml row.name}}:sendAuthInfo>
      </fred:sendAuthInfo></fred:extcommand></extension>
    expect:
      code: 1000
      golden: fred/send-auth-info.xml
      xpath:
        - "count(//resData/*) = count(//resData/{{xml row.name}}:sendAuthInfoData)"
        - not(contains(/epp, {{o.authInfo}}))
        - not(contains(/epp, {{c.email}}))
      changed: {o: {only: authInfo}}
---
id: fred.send-auth-info.by-other-registrar
title: A registrar that wants to take over a domain can have its authInfo sent to the holder
covers: [fred-send-authinfo-answer, fred-send-authinfo-masked]
given: {d: domain}
steps:
  - as: b
    send: |
      <extension><fred:extcommand><fred:sendAuthInfo>
        <domain:sendAuthInfo><domain:name>{{d.name}}</domain:name></domain:sendAuthInfo>
      </fred:sendAuthInfo></fred:extcommand></extension>
    expect:
      code: 1000
      golden: fred/send-auth-info.xml
      xpath: ["not(contains(/epp, {{d.authInfo}}))"]
      changed: {d: {only: authInfo}}
---
# Releases differ on a locked contact, so it has no row.
id: fred.send-auth-info.locked
title: No authInfo is sent for a {{row.name}} with serverTransferProhibited
covers: [fred-send-authinfo-locked]
given: {o: {kind: "{{row.name}}", prepared: serverTransferProhibited}}
table:
  - {name: domain, id: "domain:name"}
  - {name: nsset, id: "nsset:id"}
  - {name: keyset, id: "keyset:id"}
steps:
  - info: o
    setup: true
    expect:
      xpath: {"//{{xml row.name}}:status/@s": "{{includes 'serverTransferProhibited'}}"}
  - send: |
      <extension><fred:extcommand><fred:sendAuthInfo>
        <{{xml row.name}}:sendAuthInfo><{{xml row.id}}>{{o.id}}</{{xml row.id}}></{{xml row.name}}:sendAuthInfo>
      </fred:sendAuthInfo></fred:extcommand></extension>
    expect: {refused: [2304], golden: fred/refusal.xml, unchanged: o}
---
id: fred.send-auth-info.missing
title: A sendAuthInfo for a {{row.name}} that does not exist is refused
covers: [fred-send-authinfo-missing]
given: {f: "free-{{row.name}}"}
table:
  - {name: domain, id: "domain:name"}
  - {name: contact, id: "contact:id"}
  - {name: nsset, id: "nsset:id"}
  - {name: keyset, id: "keyset:id"}
steps:
  - send: |
      <extension><fred:extcommand><fred:sendAuthInfo>
        <{{xml row.name}}:sendAuthInfo><{{xml row.id}}>{{f.id}}</{{xml row.id}}></{{xml row.name}}:sendAuthInfo>
      </fred:sendAuthInfo></fred:extcommand></extension>
    expect: {code: 2303, golden: fred/refusal.xml}

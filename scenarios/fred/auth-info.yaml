id: fred.auth-info.replaced
title: An update replaces the authInfo of a {{row.name}}
covers: [fred-authinfo-replace, fred-update-answer]
given: {o: {kind: "{{row.name}}", for: transfer}}
let: {next: "{{secret}}"}
table:
  - {name: domain, id: "domain:name"}
  - {name: contact, id: "contact:id"}
  - {name: nsset, id: "nsset:id"}
  - {name: keyset, id: "keyset:id"}
steps:
  - send: <update><{{xml row.name}}:update><{{xml row.id}}>{{o.id}}</{{xml row.id}}><{{xml row.name}}:chg><{{xml row.name}}:authInfo>{{next}}</{{xml row.name}}:authInfo></{{xml row.name}}:chg></{{xml row.name}}:update></update>
    expect:
      code: 1000
      golden: fred/plain.xml
      changed:
        o: {only: authInfo, xpath: {"//{{xml row.name}}:authInfo": "{{optional next}}"}}
  - as: b
    send: <transfer op="request"><{{xml row.name}}:transfer><{{xml row.id}}>{{o.id}}</{{xml row.id}}><{{xml row.name}}:authInfo>{{o.authInfo}}</{{xml row.name}}:authInfo></{{xml row.name}}:transfer></transfer>
    expect: {refused: [2202], unchanged: o}
  - as: b
    send: <transfer op="request"><{{xml row.name}}:transfer><{{xml row.id}}>{{o.id}}</{{xml row.id}}><{{xml row.name}}:authInfo>{{next}}</{{xml row.name}}:authInfo></{{xml row.name}}:transfer></transfer>
    expect: {code: 1000}
---
id: fred.auth-info.on-create
title: An authInfo in the create of a {{row.name}} is either shown and usable, or neither
covers: [fred-authinfo-create]
needs: [transfer-new]
given: {n: "new-{{row.name}}"}
table:
  - {name: domain, id: "domain:name", content: "{{n.references}}"}
  - {name: contact, id: "contact:id", content: "{{n.postal}}<contact:email>{{n.email}}</contact:email>"}
  - {name: nsset, id: "nsset:id", content: "{{n.servers}}<nsset:tech>{{n.tech}}</nsset:tech>"}
  - {name: keyset, id: "keyset:id", content: "{{n.dnskey}}<keyset:tech>{{n.tech}}</keyset:tech>"}
steps:
  - send: <create><{{xml row.name}}:create><{{xml row.id}}>{{n.id}}</{{xml row.id}}>{{xml row.content}}<{{xml row.name}}:authInfo>{{n.authInfo}}</{{xml row.name}}:authInfo></{{xml row.name}}:create></create>
    expect:
      either: [{code: 1000}, {refused: any, absent: n}]
  - info: n
    expect:
      code: [1000, 2303]
      xpath: {"//{{xml row.name}}:authInfo[. != '']": "{{optional n.authInfo}}"}
    capture: {shown: "count(//{{xml row.name}}:authInfo[. != ''])"}
  - as: b
    send: <transfer op="request"><{{xml row.name}}:transfer><{{xml row.id}}>{{n.id}}</{{xml row.id}}><{{xml row.name}}:authInfo>{{n.authInfo}}</{{xml row.name}}:authInfo></{{xml row.name}}:transfer></transfer>
    expect:
      either:
        - {code: 1000, xpath: ["{{shown}} = '1'"]}
        - {refused: any, xpath: ["{{shown}} = '0'"]}
---
id: fred.auth-info.none-yet
title: A {{row.name}} that was never given an authInfo cannot be taken with an empty one
covers: [fred-transfer-authinfo]
needs: [not auth-info-on-create]
given: {n: "new-{{row.name}}"}
table:
  - {name: domain, id: "domain:name"}
  - {name: contact, id: "contact:id"}
  - {name: nsset, id: "nsset:id"}
  - {name: keyset, id: "keyset:id"}
steps:
  - {send: "{{n.create}}", setup: true}
  - as: b
    send: <transfer op="request"><{{xml row.name}}:transfer><{{xml row.id}}>{{n.id}}</{{xml row.id}}><{{xml row.name}}:authInfo/></{{xml row.name}}:transfer></transfer>
    expect: {refused: [2202, 2001, 2003], unchanged: n}
---
id: fred.auth-info.in-info
title: An info verifies the authInfo of a {{row.name}} and does not use it up
covers: [fred-authinfo-info]
given: {o: {kind: "{{row.name}}", for: transfer}}
table:
  - {name: domain, id: "domain:name"}
  - {name: contact, id: "contact:id"}
  - {name: nsset, id: "nsset:id"}
  - {name: keyset, id: "keyset:id"}
steps:
  - info: o
    premise: the server shows authInfo, so it is older than release 2.47
    expect:
      xpath: ["not(//{{xml row.name}}:authInfo)"]
  - as: b
    send: <info><{{xml row.name}}:info><{{xml row.id}}>{{o.id}}</{{xml row.id}}><{{xml row.name}}:authInfo>{{secret}}</{{xml row.name}}:authInfo></{{xml row.name}}:info></info>
    expect: {refused: [2202], golden: fred/refusal.xml}
  - as: b
    send: <info><{{xml row.name}}:info><{{xml row.id}}>{{o.id}}</{{xml row.id}}><{{xml row.name}}:authInfo>{{o.authInfo}}</{{xml row.name}}:authInfo></{{xml row.name}}:info></info>
    expect:
      code: 1000
      xpath: {"//{{xml row.id}}": "{{o.id}}", "//{{xml row.name}}:authInfo": "{{absent}}"}
  - as: b
    send: <transfer op="request"><{{xml row.name}}:transfer><{{xml row.id}}>{{o.id}}</{{xml row.id}}><{{xml row.name}}:authInfo>{{o.authInfo}}</{{xml row.name}}:authInfo></{{xml row.name}}:transfer></transfer>
    expect: {code: 1000}

id: fred.transfer
title: A {{row.name}} changes hands at once, and its authInfo is used up
covers: [fred-transfer-immediate, fred-authinfo-replace]
given: {o: {kind: "{{row.name}}", for: transfer}}
table:
  - {name: domain, id: "domain:name"}
  - {name: contact, id: "contact:id"}
  - {name: nsset, id: "nsset:id"}
  - {name: keyset, id: "keyset:id"}
steps:
  - as: b
    send: &request <transfer op="request"><{{xml row.name}}:transfer><{{xml row.id}}>{{o.id}}</{{xml row.id}}><{{xml row.name}}:authInfo>{{o.authInfo}}</{{xml row.name}}:authInfo></{{xml row.name}}:transfer></transfer>
    expect:
      code: 1000
      golden: fred/plain.xml
      changed:
        o:
          only: [clID, trDate, authInfo]
          xpath: {"//{{xml row.name}}:clID": "{{b.id}}", "//{{xml row.name}}:trDate": "{{now}}"}
  - send: *request
    expect: {refused: [2202], unchanged: o}
---
id: fred.transfer.wrong-auth-info
title: A {{row.name}} stays where it is when the authInfo is wrong, in another letter case or empty
covers: [fred-transfer-authinfo]
given: {o: {kind: "{{row.name}}", for: transfer}}
table:
  - {name: domain, id: "domain:name"}
  - {name: contact, id: "contact:id"}
  - {name: nsset, id: "nsset:id"}
  - {name: keyset, id: "keyset:id"}
steps:
  - as: b
    send: <transfer op="request"><{{xml row.name}}:transfer><{{xml row.id}}>{{o.id}}</{{xml row.id}}><{{xml row.name}}:authInfo>{{secret}}</{{xml row.name}}:authInfo></{{xml row.name}}:transfer></transfer>
    expect: {refused: [2202], unchanged: o}
  - as: b
    send: <transfer op="request"><{{xml row.name}}:transfer><{{xml row.id}}>{{o.id}}</{{xml row.id}}><{{xml row.name}}:authInfo>{{swapcase o.authInfo}}</{{xml row.name}}:authInfo></{{xml row.name}}:transfer></transfer>
    expect: {refused: [2202], unchanged: o}
  - as: b
    send: <transfer op="request"><{{xml row.name}}:transfer><{{xml row.id}}>{{o.id}}</{{xml row.id}}><{{xml row.name}}:authInfo/></{{xml row.name}}:transfer></transfer>
    expect: {refused: [2202, 2001, 2003], unchanged: o}
---
id: fred.transfer.by-sponsor
title: The sponsor of a {{row.name}} cannot transfer it to itself
covers: [fred-transfer-request-only]
given: {o: "{{row.name}}"}
table:
  - {name: domain, id: "domain:name"}
  - {name: contact, id: "contact:id"}
  - {name: nsset, id: "nsset:id"}
  - {name: keyset, id: "keyset:id"}
steps:
  - send: <transfer op="request"><{{xml row.name}}:transfer><{{xml row.id}}>{{o.id}}</{{xml row.id}}><{{xml row.name}}:authInfo>{{o.authInfo}}</{{xml row.name}}:authInfo></{{xml row.name}}:transfer></transfer>
    expect: {refused: [2106], unchanged: o}
---
id: fred.transfer.op
title: A transfer with op="{{row.name}}" is refused, even with the right authInfo
covers: [fred-transfer-request-only]
given: {o: nsset}
table: [{name: query}, {name: approve}, {name: reject}, {name: cancel}]
steps:
  - as: b
    send: |
      <transfer op="{{row.name}}"><nsset:transfer>
        <nsset:id>{{o.id}}</nsset:id><nsset:authInfo>{{o.authInfo}}</nsset:authInfo>
      </nsset:transfer></transfer>
    expect: {refused: [2102, 2101, 2001], unchanged: o}
---
id: fred.transfer.by-contact
title: The authInfo of its {{row.role}} transfers a {{row.kind}}, and the contact stays behind
covers: [fred-transfer-contact-authinfo, fred-transfer-immediate]
needs: [transfer-new]
given: {c: contact, o: {kind: "{{row.kind}}", "{{row.role}}": "{{c.id}}"}}
table:
  - {name: registrant, kind: domain, role: registrant, id: "domain:name"}
  - {name: admin, kind: domain, role: admin, id: "domain:name"}
  - {name: nsset-tech, kind: nsset, role: tech, id: "nsset:id"}
  - {name: keyset-tech, kind: keyset, role: tech, id: "keyset:id"}
steps:
  - as: b
    send: |
      <transfer op="request"><{{xml row.kind}}:transfer>
        <{{xml row.id}}>{{o.id}}</{{xml row.id}}>
        <{{xml row.kind}}:authInfo>{{c.authInfo}}</{{xml row.kind}}:authInfo>
      </{{xml row.kind}}:transfer></transfer>
    expect:
      code: 1000
      changed:
        o: {only: [clID, trDate, authInfo], xpath: {"//{{xml row.kind}}:clID": "{{b.id}}"}}
        c: {only: [authInfo, status]}

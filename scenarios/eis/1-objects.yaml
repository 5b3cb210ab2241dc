id: eis.check
title: A check tells a {{row.name}} that exists from one that does not
covers: [eis-2.8-check]
given: {o: "shared-{{row.name}}", f: "free-{{row.name}}"}
table:
  - {name: domain, id: "domain:name"}
  - {name: contact, id: "contact:id"}
  - {name: nsset, id: "nsset:id"}
steps:
  - send: <check><{{xml row.name}}:check><{{xml row.id}}>{{o.id}}</{{xml row.id}}><{{xml row.id}}>{{f.id}}</{{xml row.id}}></{{xml row.name}}:check></check>
    expect:
      code: 1000
      golden: "fred/{{row.name}}-check.xml"
      xpath: {"//{{xml row.id}}": "{{set o.id f.id}}"}
---
id: eis.create
title: A new {{row.name}} exists at once, and cannot be created again
covers: ["{{row.covers}}", eis-1-unique]
given: {n: "new-{{row.name}}"}
table:
  - {name: domain, covers: eis-2.1-create}
  - {name: contact, covers: eis-3.2-create}
  - {name: nsset, covers: eis-3.9-create}
steps:
  - send: "{{n.create}}"
    expect: {code: 1000, golden: "fred/{{row.name}}-create.xml"}
  - info: n
    expect:
      xpath: {"//{{xml row.name}}:clID": "{{a.id}}"}
  - send: "{{n.create}}"
    expect: {refused: any, unchanged: n}
---
id: eis.info
title: Info shows a {{row.name}} as it was made
covers: ["{{row.covers}}"]
given: {o: "{{row.name}}"}
table:
  - {name: domain, golden: eis/domain-info.xml, covers: eis-2.3-info}
  - {name: contact, golden: fred/contact-info.xml, covers: eis-3.4-info}
  - {name: nsset, golden: fred/nsset-info.xml, covers: eis-3.4-info}
steps:
  - info: o
    expect: {code: 1000, golden: "{{row.golden}}"}
---
id: eis.info.others
title: Another registrar does not see the authInfo of a {{row.name}}
covers: [eis-2.3-hidden]
given: {o: "shared-{{row.name}}"}
table:
  - {name: domain, id: "domain:name"}
  - {name: contact, id: "contact:id"}
  - {name: nsset, id: "nsset:id"}
steps:
  - as: b
    info: o
    expect:
      either:
        - refused: any
        - {code: 1000, xpath: ["not(//{{xml row.name}}:authInfo[. != ''])", "not(contains(/epp, {{o.authInfo}}))"]}
---
id: eis.missing
title: A {{row.name}} that does not exist cannot be read or deleted
covers: [eis-1-missing]
given: {f: "free-{{row.name}}"}
table:
  - {name: domain, id: "domain:name"}
  - {name: contact, id: "contact:id"}
  - {name: nsset, id: "nsset:id"}
steps:
  - info: f
    expect: {refused: any, golden: fred/refusal.xml}
  - send: <delete><{{xml row.name}}:delete><{{xml row.id}}>{{f.id}}</{{xml row.id}}></{{xml row.name}}:delete></delete>
    when: [writes]
    expect: {refused: any}
---
id: eis.not-sponsor
title: Another registrar can neither update nor delete a {{row.name}}
covers: [eis-1-sponsor]
given: {o: "{{row.name}}"}
table:
  - {name: domain, id: "domain:name"}
  - {name: contact, id: "contact:id"}
  - {name: nsset, id: "nsset:id"}
steps:
  - as: b
    send: <update><{{xml row.name}}:update><{{xml row.id}}>{{o.id}}</{{xml row.id}}><{{xml row.name}}:chg><{{xml row.name}}:authInfo>{{secret}}</{{xml row.name}}:authInfo></{{xml row.name}}:chg></{{xml row.name}}:update></update>
    expect: {refused: any, unchanged: o}
  - as: b
    send: <delete><{{xml row.name}}:delete><{{xml row.id}}>{{o.id}}</{{xml row.id}}></{{xml row.name}}:delete></delete>
    expect: {refused: any, unchanged: o}
---
id: eis.delete
title: A {{row.name}} that nothing refers to is gone once deleted
covers: [eis-3.3-delete]
given: {o: "{{row.name}}"}
table:
  - {name: contact, id: "contact:id"}
  - {name: nsset, id: "nsset:id"}
steps:
  - send: <delete><{{xml row.name}}:delete><{{xml row.id}}>{{o.id}}</{{xml row.id}}></{{xml row.name}}:delete></delete>
    expect: {code: 1000, golden: fred/plain.xml}
  - info: o
    expect: {refused: any}
---
id: eis.delete.linked
title: The {{row.role}} of a {{row.user}} cannot be deleted
covers: [eis-3.3-delete]
given: {o: "{{row.kind}}", user: {kind: "{{row.user}}", "{{row.role}}": "{{o.id}}"}}
table:
  - {name: registrant, kind: contact, role: registrant, user: domain}
  - {name: admin, kind: contact, role: admin, user: domain}
  - {name: tech, kind: contact, role: tech, user: nsset}
  - {name: nsset, kind: nsset, role: nsset, user: domain}
steps:
  - send: <delete><{{xml row.kind}}:delete><{{xml row.kind}}:id>{{o.id}}</{{xml row.kind}}:id></{{xml row.kind}}:delete></delete>
    expect: {refused: any, unchanged: [o, user]}
---
id: eis.handle.contact
title: A contact whose handle has {{row.what}} is not created
covers: ["{{row.covers}}"]
given: {n: new-contact}
let: {handle: "{{row.id}}"}
table:
  - {name: no-prefix, what: no prefix, id: "{{unique}}", covers: eis-1-handle-form}
  - {name: nsset-prefix, what: the prefix of an nsset, id: "NSSID:{{a.id}}:{{unique}}", covers: eis-1-handle-form}
  - {name: other-registrar, what: another registrar's name, id: "CID:X{{run}}:{{unique}}", covers: eis-1-handle-registrar}
steps:
  - send: |
      <create><contact:create>
        <contact:id>{{handle}}</contact:id>{{n.postal}}
        <contact:voice>{{n.voice}}</contact:voice><contact:email>{{n.email}}</contact:email>
        <contact:ident type="op">{{n.ident}}</contact:ident>
      </contact:create></create>
    expect: {refused: any}
  - send: <info><contact:info><contact:id>{{handle}}</contact:id></contact:info></info>
    expect: {refused: any}
---
id: eis.handle.nsset
title: An nsset whose handle has {{row.what}} is not created
covers: ["{{row.covers}}"]
given: {n: new-nsset}
let: {handle: "{{row.id}}"}
table:
  - {name: no-prefix, what: no prefix, id: "{{unique}}", covers: eis-1-handle-form}
  - {name: contact-prefix, what: the prefix of a contact, id: "CID:{{a.id}}:{{unique}}", covers: eis-1-handle-form}
  - {name: other-registrar, what: another registrar's name, id: "NSSID:X{{run}}:{{unique}}", covers: eis-1-handle-registrar}
steps:
  - send: <create><nsset:create><nsset:id>{{handle}}</nsset:id>{{n.servers}}<nsset:tech>{{n.tech}}</nsset:tech></nsset:create></create>
    expect: {refused: any}
  - send: <info><nsset:info><nsset:id>{{handle}}</nsset:id></nsset:info></info>
    expect: {refused: any}
---
id: eis.transfer
title: A {{row.name}} changes hands at once for the right authInfo, and for no other
covers: ["{{row.covers}}"]
given: {o: {kind: "{{row.name}}", for: transfer}}
table:
  - {name: domain, id: "domain:name", covers: eis-2.5-transfer}
  - {name: nsset, id: "nsset:id", covers: eis-3.14-transfer}
steps:
  - as: b
    send: <transfer op="request"><{{xml row.name}}:transfer><{{xml row.id}}>{{o.id}}</{{xml row.id}}><{{xml row.name}}:authInfo>{{secret}}</{{xml row.name}}:authInfo></{{xml row.name}}:transfer></transfer>
    expect: {refused: any, unchanged: o}
  - as: b
    send: <transfer op="request"><{{xml row.name}}:transfer><{{xml row.id}}>{{o.id}}</{{xml row.id}}></{{xml row.name}}:transfer></transfer>
    expect: {refused: any, unchanged: o}
  - as: b
    send: <transfer op="request"><{{xml row.name}}:transfer><{{xml row.id}}>{{o.id}}</{{xml row.id}}><{{xml row.name}}:authInfo>{{o.authInfo}}</{{xml row.name}}:authInfo></{{xml row.name}}:transfer></transfer>
    expect:
      code: 1000
      golden: fred/plain.xml
      changed:
        o: {only: [clID, trDate, authInfo], xpath: {"//{{xml row.name}}:clID": "{{b.id}}"}}
---
id: eis.send-auth-info
title: A sendAuthInfo for a {{row.name}} is answered with no data, and refused if there is none
covers: [eis-3.15-send, eis-1-missing]
given: {o: "{{row.name}}", f: "free-{{row.name}}"}
table:
  - {name: domain, id: "domain:name"}
  - {name: nsset, id: "nsset:id"}
steps:
  - send: |
      <extension><fred:extcommand><fred:sendAuthInfo>
        <{{xml row.name}}:sendAuthInfo><{{xml row.id}}>{{o.id}}</{{xml row.id}}></{{xml row.name}}:sendAuthInfo>
      </fred:sendAuthInfo></fred:extcommand></extension>
    expect: {code: 1000, golden: fred/plain.xml, changed: {o: {only: authInfo}}}
  - send: |
      <extension><fred:extcommand><fred:sendAuthInfo>
        <{{xml row.name}}:sendAuthInfo><{{xml row.id}}>{{f.id}}</{{xml row.id}}></{{xml row.name}}:sendAuthInfo>
      </fred:sendAuthInfo></fred:extcommand></extension>
    expect: {refused: any}

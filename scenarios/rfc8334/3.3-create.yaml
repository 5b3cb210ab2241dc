id: rfc8334.create.registration
title: A create that names the active phase registers the name, and a launch info gives that phase
covers: [rfc8334-3.3.3-general, rfc8334-3.2-info]
needs: [not applications, "not launch:sunrise"]
given: {n: new-domain}
steps:
  - send: '{{n.create}}<extension><launch:create type="registration">{{launch.phase}}</launch:create></extension>'
    expect: {declined: [2003, 2102, 2306, 2307], changed: {n: {xpath: {//domain:clID: "{{a.id}}"}}}}
  - send: "<info><domain:info><domain:name>{{n.name}}</domain:name></domain:info></info><extension><launch:info>{{launch.phase}}</launch:info></extension>"
    expect:
      declined: [2101, 2102, 2103, 2303, 2306, 2307, 2003] # a registry may offer only some of the operations
      xpath: {//domain:infData/domain:name: "{{n.name}}", //launch:infData/launch:phase: "{{policy.launch.phase}}"}
---
id: rfc8334.create.wrong-phase
title: A create for a phase that does not exist gets 2306
covers: [rfc8334-2.3-phase]
given: {n: new-domain}
steps:
  - send: '{{n.create}}<extension><launch:create><launch:phase name="{{unique}}">custom</launch:phase></launch:create></extension>'
    pending: keep
    expect: {code: 2306, absent: n}
---
id: rfc8334.create.wrong-type
title: A create that expects the other type of object gets 2306
covers: [rfc8334-3.3.3-type]
needs: ["not launch:sunrise"]
given: {n: new-domain}
steps:
  - send: '{{n.create}}<extension><launch:create type="{{if applications}}registration{{else}}application{{end}}">{{launch.phase}}</launch:create></extension>'
    pending: keep
    expect: {code: 2306, declined: [2003], absent: n}
---
id: rfc8334.create.claims
title: A name with a claim is not created with {{row.what}}
covers: [rfc8334-3.3.2-notice]
needs: ["not launch:sunrise"]
given: {n: {kind: new-domain, name: "{{values.claims_name}}"}}
table:
  - {name: no-extension, what: a plain create, extension: ""}
  - {name: no-notice, what: the phase and no notice, extension: "<extension><launch:create>{{launch.phase}}</launch:create></extension>"}
  - name: expired
    what: a notice that has expired
    extension: <extension><launch:create>{{launch.phase}}<launch:notice><launch:noticeID>{{values.claims_notice}}</launch:noticeID><launch:notAfter>2015-03-01T00:00:00Z</launch:notAfter><launch:acceptedDate>{{moment}}</launch:acceptedDate></launch:notice></launch:create></extension>
steps:
  - send: "{{n.create}}{{xml row.extension}}"
    pending: keep
    expect: {refused: [2003, 2004, 2005, 2201, 2304, 2306, 2308], declined: [2302], absent: n}
---
id: rfc8334.create.claims.accepted
title: A name with a claim is created once its notice is accepted
covers: [rfc8334-3.3.2-notice]
needs: ["not launch:sunrise"]
given: {n: {kind: new-domain, name: "{{values.claims_name}}"}}
steps:
  - send: |
      {{n.create}}
      <extension><launch:create>{{launch.phase}}<launch:notice>
        <launch:noticeID>{{values.claims_notice}}</launch:noticeID>
        <launch:notAfter>{{values.claims_notice_expiry}}</launch:notAfter>
        <launch:acceptedDate>{{today}}T00:00:00Z</launch:acceptedDate>
      </launch:notice></launch:create></extension>
    pending: keep
    expect: {declined: [2302], xpath: {//domain:creData/domain:name: "{{n.name}}"}}
---
id: rfc8334.create.sunrise
title: A sunrise create with {{row.what}} is refused
covers: ["{{row.covers}}"]
needs: ["launch:sunrise"]
given: {n: {kind: new-domain, name: "{{row.domain}}"}}
table:
  - {name: no-mark, what: no mark, domain: "", mark: "", covers: rfc8334-2.6-model}
  - {name: other-name, what: a mark for another name, domain: "", mark: "<smd:encodedSignedMark>{{values.signed_mark}}</smd:encodedSignedMark>", covers: rfc8334-2.6-model}
  - name: bad-signature
    what: a signature that is not genuine
    domain: "{{values.mark_name}}"
    mark: <smd:encodedSignedMark>{{forged values.signed_mark}}</smd:encodedSignedMark>
    covers: rfc8334-2.6.3-signature
steps:
  - send: "{{n.create}}<extension><launch:create>{{launch.phase}}{{xml row.mark}}</launch:create></extension>"
    pending: keep
    expect: {refused: any, declined: [2302], absent: n}
---
id: rfc8334.create.sunrise.accepted
title: A sunrise create with a genuine mark for the name is taken
covers: [rfc8334-2.6-model]
needs: ["launch:sunrise"]
given: {n: {kind: new-domain, name: "{{values.mark_name}}"}}
steps:
  - send: |
      {{n.create}}
      <extension><launch:create>{{launch.phase}}<smd:encodedSignedMark>{{values.signed_mark}}</smd:encodedSignedMark></launch:create></extension>
    pending: keep
    expect:
      declined: [2302]
      xpath: {//domain:creData/domain:name: "{{n.name}}", //launch:creData/launch:phase: "{{optional 'sunrise'}}"}

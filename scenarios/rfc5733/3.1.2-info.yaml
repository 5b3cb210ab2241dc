id: rfc5733.info.sponsor
title: Info describes a contact to its sponsor, and changes nothing
covers: [rfc5733-3.1.2-answer, rfc5733-3.1.2-transfer-date]
given: {c: shared-contact}
steps:
  - send: <info><contact:info><contact:id>{{c.id}}</contact:id></contact:info></info>
    expect: {code: 1000, golden: rfc5733/info.xml, unchanged: c}
---
id: rfc5733.info.unknown
title: Info on a contact that does not exist draws 2303
covers: [rfc5733-3.1.2-error]
given: {c: free-contact}
steps:
  - send: <info><contact:info><contact:id>{{c.id}}</contact:id></contact:info></info>
    expect: {code: 2303}
---
id: rfc5733.info.own-roid
title: Two contacts have different repository ids
covers: [rfc5733-3.1.2-roid]
given: {other: shared-contact, c: contact}
steps:
  - info: c
    expect:
      xpath: ["//contact:roid != {{other.roid}}"]
---
id: rfc5733.info.never-updated
title: A new contact shows no update and no transfer
covers: [rfc5733-3.1.2-never-updated, rfc5733-3.1.2-transfer-date]
# The end of a review may count as a modification.
needs: [not pending:create]
given: {c: new-contact}
steps:
  - send: "{{c.create}}"
    setup: true
  - info: c
    expect:
      xpath:
        //contact:crDate: "{{now}}"
        //contact:upID: "{{absent}}"
        //contact:upDate: "{{absent}}"
        //contact:trDate: "{{absent}}"
---
id: rfc5733.info.last-update
title: An updated contact shows who updated it and when
covers: [rfc5733-3.1.2-last-update]
given: {c: contact}
steps:
  - send: |
      <update><contact:update>
        <contact:id>{{c.id}}</contact:id>
        <contact:chg><contact:email>new.{{c.email}}</contact:email></contact:chg>
      </contact:update></update>
    setup: true
  - info: c
    expect:
      xpath: {//contact:upID: "{{a.id}}", //contact:upDate: "{{now}}"}
  - info: c
    expect:
      xpath: {//contact:upDate: "{{after c.crDate}}"}
---
id: rfc5733.info.sponsors-auth-info
title: An authInfo shown to the sponsor is the contact's own
covers: [rfc5733-2.8-auth-info]
given: {c: shared-contact}
steps:
  - info: c
    expect:
      # A server that follows RFC 9154 leaves the element out or empty.
      xpath:
        - //contact:infData
        - not(//contact:authInfo/contact:pw[. != '' and . != {{c.authInfo}}])
---
id: rfc5733.info.other-registrar
title: Another registrar that gives {{row.what}} is sent no authInfo
covers: [rfc5733-3.1.2-auth-info, rfc5733-3.1.2-access]
given: {c: shared-contact}
table:
  - {name: no-auth-info, what: no authInfo, auth: ""}
  - {name: wrong-auth-info, what: a wrong authInfo, auth: "<contact:authInfo><contact:pw>{{secret}}</contact:pw></contact:authInfo>"}
steps:
  - as: b
    send: <info><contact:info><contact:id>{{c.id}}</contact:id>{{xml row.auth}}</contact:info></info>
    expect:
      either:
        - {refused: [2003, 2201, 2202], xpath: [not(//contact:infData)]}
        # An element that is empty or holds a placeholder breaks the rule too.
        - code: 1000
          xpath: {//contact:id: "{{c.id}}", count(//contact:authInfo): "0"}
---
id: rfc5733.info.other-registrar.right-auth-info
title: Another registrar that gives the right authInfo is not sent it back
covers: [rfc5733-3.1.2-auth-info, rfc5733-3.1.2-answer, rfc5733-2.8-auth-info]
given: {c: shared-contact}
steps:
  - as: b
    send: |
      <info><contact:info>
        <contact:id>{{c.id}}</contact:id>
        <contact:authInfo><contact:pw>{{c.authInfo}}</contact:pw></contact:authInfo>
      </contact:info></info>
    expect:
      # RFC 5730 lets a server keep info to the sponsor.
      declined: [2102, 2201]
      xpath:
        //contact:id: "{{c.id}}"
        //contact:roid: "{{c.roid}}"
        //contact:clID: "{{a.id}}"
        count(//contact:authInfo): "0"

id: rfc5733.other-registrar.update
title: Another registrar cannot {{row.what}}
covers: [rfc5733-3.2-unauthorized, rfc5733-3.2-confirm-authority, "{{row.covers}}"]
given: {c: shared-contact}
table:
  - name: email
    what: change a contact's e-mail address
    change: <contact:chg><contact:email>new.{{c.email}}</contact:email></contact:chg>
    covers: rfc5733-3.2.5-error
  - name: auth-info
    what: change a contact's authInfo
    change: <contact:chg><contact:authInfo><contact:pw>{{secret}}</contact:pw></contact:authInfo></contact:chg>
    covers: rfc5733-3.2.5-error
  - name: status
    what: set a status on a contact
    change: <contact:add><contact:status s="clientUpdateProhibited"/></contact:add>
    covers: rfc5733-2.2-sponsor-only
steps:
  - as: b
    send: <update><contact:update><contact:id>{{c.id}}</contact:id>{{xml row.change}}</contact:update></update>
    expect: {code: 2201, declined: [2102], unchanged: c}
---
id: rfc5733.other-registrar.unlock
title: Another registrar cannot lift a contact's transfer prohibition
covers: [rfc5733-3.2-unauthorized, rfc5733-2.2-sponsor-only]
given: {c: {kind: contact-with-status, status: clientTransferProhibited}}
steps:
  - as: b
    send: |
      <update><contact:update>
        <contact:id>{{c.id}}</contact:id>
        <contact:rem><contact:status s="clientTransferProhibited"/></contact:rem>
      </contact:update></update>
    expect: {code: 2201, unchanged: c}
---
id: rfc5733.other-registrar.delete
title: Another registrar cannot delete a contact
covers: [rfc5733-3.2-unauthorized, rfc5733-3.2.2-error]
given: {c: shared-contact}
steps:
  - as: b
    send: <delete><contact:delete><contact:id>{{c.id}}</contact:id></contact:delete></delete>
    expect: {code: 2201, unchanged: c}

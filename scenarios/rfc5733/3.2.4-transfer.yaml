# Every operation carries the authInfo, since section 3.2.4 does not call it optional.
# A registry that does not transfer contacts declines the request, and the case skips.
id: rfc5733.transfer.request
title: A request leaves the contact pending transfer, unless the server approves it at once
covers: [rfc5733-3.2.4-operations, rfc5733-3.2.4-answer, rfc5733-3.2-pending, rfc5733-2.2-ok]
given: {c: {kind: contact, for: transfer}}
steps:
  - as: b
    send: |
      <transfer op="request"><contact:transfer>
        <contact:id>{{c.id}}</contact:id>
        <contact:authInfo><contact:pw>{{c.authInfo}}</contact:pw></contact:authInfo>
      </contact:transfer></transfer>
    expect:
      declined: [2101, 2102, 2106, 2304, 2306, 2307, 2308]
      either:
        # The RFC's own example answers a pending request with 1000.
        - code: [1000, 1001]
          golden: rfc5733/transfer-pending.xml
          changed:
            c:
              only: status
              xpath: ["//contact:status[@s='pendingTransfer']", "not(//contact:status[@s='ok'])"]
        - code: 1000
          xpath: {//contact:trStatus: "{{oneof 'serverApproved' 'clientApproved'}}", //contact:reID: "{{b.id}}"}
          changed:
            c:
              only: [status, clID, trDate, authInfo]
              xpath: {//contact:clID: "{{b.id}}", //contact:trDate: "{{now}}"}
---
id: rfc5733.transfer.approve
title: An approval hands the contact over with its details intact
covers: [rfc5733-3.2.4-operations, rfc5733-3.2.4-answer, rfc5733-3.1.2-transfer-date, rfc5733-2.2-pending-cleared, rfc5733-3.1.2-roid]
given: {c: contact-in-transfer}
steps:
  - send: |
      <transfer op="approve"><contact:transfer>
        <contact:id>{{c.id}}</contact:id>
        <contact:authInfo><contact:pw>{{c.authInfo}}</contact:pw></contact:authInfo>
      </contact:transfer></transfer>
    expect:
      declined: [1001, 2102]
      golden: rfc5733/transfer-approved.xml
      changed:
        c:
          only: [status, clID, trDate, authInfo]
          xpath:
            //contact:clID: "{{b.id}}"
            //contact:trDate: "{{now}}"
            //contact:status/@s: "{{excludes 'pendingTransfer'}}"
---
id: rfc5733.transfer.reject
title: A rejection ends the transfer and leaves the contact where it was
covers: [rfc5733-3.2.4-operations, rfc5733-3.2.4-answer, rfc5733-3.1.2-transfer-date, rfc5733-2.2-pending-cleared]
given: {c: contact-in-transfer}
steps:
  - send: |
      <transfer op="reject"><contact:transfer>
        <contact:id>{{c.id}}</contact:id>
        <contact:authInfo><contact:pw>{{c.authInfo}}</contact:pw></contact:authInfo>
      </contact:transfer></transfer>
    expect:
      declined: [1001, 2102]
      golden: rfc5733/transfer-rejected.xml
      changed:
        c: {only: [status, authInfo], xpath: {//contact:status/@s: "{{excludes 'pendingTransfer'}}"}}
---
id: rfc5733.transfer.cancel
title: A cancellation ends the transfer for good and leaves the contact where it was
covers: [rfc5733-3.2.4-operations, rfc5733-3.2.4-answer, rfc5733-3.1.3-actor, rfc5733-2.2-pending-cleared]
given: {c: contact-in-transfer}
steps:
  - as: b
    send: |
      <transfer op="cancel"><contact:transfer>
        <contact:id>{{c.id}}</contact:id>
        <contact:authInfo><contact:pw>{{c.authInfo}}</contact:pw></contact:authInfo>
      </contact:transfer></transfer>
    expect:
      declined: [1001, 2102]
      golden: rfc5733/transfer-cancelled.xml
      # This RFC has acID name who acted; RFC 5730, who was to act.
      should:
        xpath: {//contact:acID: "{{b.id}}"}
      changed:
        c: {only: [status, authInfo], xpath: {//contact:status/@s: "{{excludes 'pendingTransfer'}}"}}
  - send: |
      <transfer op="approve"><contact:transfer>
        <contact:id>{{c.id}}</contact:id>
        <contact:authInfo><contact:pw>{{c.authInfo}}</contact:pw></contact:authInfo>
      </contact:transfer></transfer>
    expect: {refused: [2202, 2301, 2102], unchanged: c}
---
id: rfc5733.transfer.rights-move
title: After a transfer the new sponsor can change the contact, and the old one cannot
covers: [rfc5733-3.2-unauthorized, rfc5733-3.1.2-auth-info, rfc5733-3.1.2-last-update]
given: {c: contact-in-transfer}
steps:
  - send: |
      <transfer op="approve"><contact:transfer>
        <contact:id>{{c.id}}</contact:id>
        <contact:authInfo><contact:pw>{{c.authInfo}}</contact:pw></contact:authInfo>
      </contact:transfer></transfer>
    setup: true
    expect: {declined: [1001, 2102]}
  - send: <delete><contact:delete><contact:id>{{c.id}}</contact:id></contact:delete></delete>
    expect: {refused: [2201], unchanged: c}
  - send: <info><contact:info><contact:id>{{c.id}}</contact:id></contact:info></info>
    expect:
      either:
        - refused: [2003, 2201, 2202]
        - code: 1000
          xpath: ["//contact:infData", "not(//contact:authInfo)"]
  - as: b
    send: |
      <update><contact:update>
        <contact:id>{{c.id}}</contact:id>
        <contact:chg><contact:email>new.{{c.email}}</contact:email></contact:chg>
      </contact:update></update>
    expect:
      changed:
        c: {only: email, xpath: {//contact:infData/contact:email: "new.{{c.email}}", //contact:upID: "{{b.id}}"}}
---
id: rfc5733.transfer.wrong-auth-info
title: A request with {{row.what}} draws 2202
covers: [rfc5733-3.2.4-auth-info, rfc5733-3.2.4-error]
given: {c: shared-contact}
table:
  - {name: different, what: a wrong authInfo, pw: "{{secret}}"}
  - {name: extended, what: one character added to the authInfo, pw: "{{c.authInfo}}x"}
steps:
  - as: b
    send: |
      <transfer op="request"><contact:transfer>
        <contact:id>{{c.id}}</contact:id>
        <contact:authInfo><contact:pw>{{row.pw}}</contact:pw></contact:authInfo>
      </contact:transfer></transfer>
    expect: {code: 2202, declined: [2101, 2102, 2106, 2304, 2306, 2307, 2308], unchanged: c}
---
id: rfc5733.transfer.no-auth-info
title: A request with {{row.what}} is refused
covers: [rfc5733-3.2.4-auth-info, rfc5733-3.2.4-error]
given: {c: shared-contact}
table:
  - {name: absent, what: no authInfo, auth: ""}
  - {name: empty, what: an empty authInfo, auth: <contact:authInfo><contact:pw/></contact:authInfo>}
steps:
  - as: b
    send: <transfer op="request"><contact:transfer><contact:id>{{c.id}}</contact:id>{{xml row.auth}}</contact:transfer></transfer>
    expect: {refused: [2001, 2003, 2005, 2106, 2201, 2202, 2306], declined: [2101, 2102, 2307], unchanged: c}
---
id: rfc5733.transfer.unknown
title: A request for a contact that does not exist draws 2303
covers: [rfc5733-3.2.4-error]
given: {c: free-contact}
steps:
  - send: |
      <transfer op="request"><contact:transfer>
        <contact:id>{{c.id}}</contact:id>
        <contact:authInfo><contact:pw>{{secret}}</contact:pw></contact:authInfo>
      </contact:transfer></transfer>
    expect: {code: 2303, declined: [2101, 2102, 2106, 2306, 2307, 2308]}
---
id: rfc5733.transfer.own-contact
title: The sponsor cannot request its own contact
covers: [rfc5733-3.2.4-roles]
given: {c: shared-contact}
steps:
  - send: |
      <transfer op="request"><contact:transfer>
        <contact:id>{{c.id}}</contact:id>
        <contact:authInfo><contact:pw>{{c.authInfo}}</contact:pw></contact:authInfo>
      </contact:transfer></transfer>
    expect: {refused: [2002, 2106, 2201, 2304, 2306, 2308], declined: [2101, 2102, 2307], unchanged: c}
---
id: rfc5733.transfer.requested-twice
title: A second request while the first is pending draws 2300
covers: [rfc5733-3.2.4-error]
given: {c: contact-in-transfer}
steps:
  - as: b
    send: |
      <transfer op="request"><contact:transfer>
        <contact:id>{{c.id}}</contact:id>
        <contact:authInfo><contact:pw>{{c.authInfo}}</contact:pw></contact:authInfo>
      </contact:transfer></transfer>
    expect: {code: 2300, unchanged: c}
---
id: rfc5733.transfer.not-pending
title: With no transfer pending, {{row.name}} is refused
covers: [rfc5733-3.2.4-error]
given: {c: shared-contact}
table:
  - {name: approve, as: a, code: [2301]}
  - {name: reject, as: a, code: [2301]}
  # Nobody has the right to cancel what nobody requested.
  - {name: cancel, as: b, code: [2301, 2201]}
steps:
  - as: "{{row.as}}"
    send: |
      <transfer op="{{row.name}}"><contact:transfer>
        <contact:id>{{c.id}}</contact:id>
        <contact:authInfo><contact:pw>{{c.authInfo}}</contact:pw></contact:authInfo>
      </contact:transfer></transfer>
    expect: {code: "{{row.code}}", declined: [2101, 2102, 2106, 2306, 2307, 2308], unchanged: c}
---
id: rfc5733.transfer.by-requester
title: The requester cannot {{row.name}} its own request
covers: [rfc5733-3.2-unauthorized, rfc5733-3.2.4-operations]
given: {c: contact-in-transfer}
table:
  - {name: approve}
  - {name: reject}
steps:
  - as: b
    send: |
      <transfer op="{{row.name}}"><contact:transfer>
        <contact:id>{{c.id}}</contact:id>
        <contact:authInfo><contact:pw>{{c.authInfo}}</contact:pw></contact:authInfo>
      </contact:transfer></transfer>
    expect: {code: 2201, unchanged: c}
---
id: rfc5733.transfer.cancel-by-sponsor
title: The sponsor cannot cancel another registrar's request
covers: [rfc5733-3.2.4-roles]
given: {c: contact-in-transfer}
steps:
  - send: |
      <transfer op="cancel"><contact:transfer>
        <contact:id>{{c.id}}</contact:id>
        <contact:authInfo><contact:pw>{{c.authInfo}}</contact:pw></contact:authInfo>
      </contact:transfer></transfer>
    expect: {refused: [2201], unchanged: c}
---
id: rfc5733.transfer.prohibit-while-pending
title: A transfer prohibition never joins pendingTransfer
covers: [rfc5733-2.2-pending-transfer-alone]
given: {c: contact-in-transfer}
steps:
  - send: |
      <update><contact:update>
        <contact:id>{{c.id}}</contact:id>
        <contact:add><contact:status s="clientTransferProhibited"/></contact:add>
      </contact:update></update>
    expect:
      either:
        - {refused: [2102, 2300, 2304, 2306, 2308], unchanged: c}
        - code: [1000, 1001]
          changed:
            c: {only: status, xpath: {//contact:status/@s: "{{excludes 'pendingTransfer'}}"}}
---
id: rfc5733.transfer.delete-while-pending
title: A delete never leaves a contact pending both transfer and deletion
covers: [rfc5733-2.2-one-pending]
given: {c: contact-in-transfer}
steps:
  - send: <delete><contact:delete><contact:id>{{c.id}}</contact:id></contact:delete></delete>
    pending: keep
    expect:
      either:
        - {refused: [2300, 2304], unchanged: c}
        - code: [1000, 1001]
          gone: c
  - info: c
    expect:
      code: [1000, 2303]
      xpath: ["count(//contact:status[starts-with(@s, 'pending')]) < 2"]

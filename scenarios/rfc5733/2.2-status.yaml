id: rfc5733.status.new
title: A new contact is ok and not linked
covers: [rfc5733-2.2-at-least-one, rfc5733-2.2-ok, rfc5733-2.2-linked]
given: {c: shared-contact}
steps:
  - info: c
    expect:
      xpath:
        # The server may put prohibitions of its own on a new contact.
        - //contact:status[@s='ok' or starts-with(@s, 'server')]
        - not(//contact:status[@s='linked'])
---
id: rfc5733.status.add-and-remove
title: "{{row.status}} takes the place of ok until it is removed"
covers: [rfc5733-2.2-client-statuses, rfc5733-2.2-ok, rfc5733-2.2-at-least-one, rfc5733-2.2-update-prohibited]
given: {c: {kind: contact, for: status}}
table:
  - {name: delete-prohibited, status: clientDeleteProhibited}
  - {name: transfer-prohibited, status: clientTransferProhibited}
  - {name: update-prohibited, status: clientUpdateProhibited}
steps:
  - send: |
      <update><contact:update>
        <contact:id>{{c.id}}</contact:id>
        <contact:add><contact:status s="{{row.status}}"/></contact:add>
      </contact:update></update>
    expect:
      declined: [2102, 2306, 2308]
      changed:
        c: {only: status, xpath: ["//contact:status[@s={{row.status}}]", "not(//contact:status[@s='ok'])"]}
  - send: |
      <update><contact:update>
        <contact:id>{{c.id}}</contact:id>
        <contact:rem><contact:status s="{{row.status}}"/></contact:rem>
      </contact:update></update>
    expect:
      changed:
        c:
          only: status
          xpath: ["not(//contact:status[@s={{row.status}}])", "//contact:status[@s='ok' or starts-with(@s, 'server')]"]
---
id: rfc5733.status.several
title: Three statuses are added at once, and removing one leaves the others
covers: [rfc5733-2.2-client-statuses, rfc5733-2.2-combinations]
given: {c: {kind: contact, for: status}}
steps:
  - send: |
      <update><contact:update>
        <contact:id>{{c.id}}</contact:id>
        <contact:add>
          <contact:status s="clientUpdateProhibited"/>
          <contact:status s="clientDeleteProhibited"/>
          <contact:status s="clientTransferProhibited"/>
        </contact:add>
      </contact:update></update>
    expect:
      declined: [2102, 2306, 2308]
      changed:
        c:
          only: status
          xpath: {//contact:status/@s: "{{includes 'clientUpdateProhibited' 'clientDeleteProhibited' 'clientTransferProhibited'}}"}
  - send: |
      <update><contact:update>
        <contact:id>{{c.id}}</contact:id>
        <contact:rem><contact:status s="clientUpdateProhibited"/></contact:rem>
      </contact:update></update>
    expect:
      changed:
        c:
          only: status
          xpath: {"//contact:status/@s[not(starts-with(., 'server'))]": "{{set 'clientDeleteProhibited' 'clientTransferProhibited'}}"}
---
id: rfc5733.status.text
title: A status added with a reason is removed with a different one
covers: [rfc5733-2.2-status-text, rfc5733-3.2.5-remove-by-value]
given: {c: {kind: contact, for: status}}
steps:
  - send: |
      <update><contact:update>
        <contact:id>{{c.id}}</contact:id>
        <contact:add><contact:status s="clientDeleteProhibited" lang="en">Kept for R&amp;D</contact:status></contact:add>
      </contact:update></update>
    expect:
      declined: [2102, 2306, 2308]
      changed:
        c: {only: status, xpath: {//contact:status/@s: "{{includes 'clientDeleteProhibited'}}"}}
  - send: |
      <update><contact:update>
        <contact:id>{{c.id}}</contact:id>
        <contact:rem><contact:status s="clientDeleteProhibited">No longer needed</contact:status></contact:rem>
      </contact:update></update>
    expect:
      changed:
        c: {only: status, xpath: {//contact:status/@s: "{{excludes 'clientDeleteProhibited'}}"}}
---
id: rfc5733.status.not-the-clients
title: A registrar cannot add {{row.status}}
covers: [rfc5733-2.2-server-statuses]
given: {c: shared-contact}
# None of these would keep the contact from being cleaned up if it were accepted.
table:
  - {name: server, status: serverUpdateProhibited}
  - {name: linked, status: linked}
  - {name: pending, status: pendingUpdate}
steps:
  - send: |
      <update><contact:update>
        <contact:id>{{c.id}}</contact:id>
        <contact:add><contact:status s="{{row.status}}"/></contact:add>
      </contact:update></update>
    expect: {refused: [2004, 2005, 2102, 2201, 2304, 2306, 2308], unchanged: c}
---
id: rfc5733.status.of-a-domain
title: A contact cannot be given a status that only domains have
covers: [rfc5733-4-schema]
given: {c: shared-contact}
steps:
  - send: |
      <update><contact:update>
        <contact:id>{{c.id}}</contact:id>
        <contact:add><contact:status s="clientHold"/></contact:add>
      </contact:update></update>
    expect: {refused: [2001, 2004, 2005], unchanged: c}
---
id: rfc5733.status.remove-servers
title: A registrar cannot remove {{row.status}}
covers: [rfc5733-2.2-server-statuses]
given: {c: {kind: contact, prepared: "{{row.status}}"}}
table:
  - {name: delete-prohibited, status: serverDeleteProhibited}
  - {name: transfer-prohibited, status: serverTransferProhibited}
  - {name: update-prohibited, status: serverUpdateProhibited}
steps:
  - send: |
      <update><contact:update>
        <contact:id>{{c.id}}</contact:id>
        <contact:rem><contact:status s="{{row.status}}"/></contact:rem>
      </contact:update></update>
    expect: {refused: [2004, 2005, 2102, 2201, 2304, 2306, 2308], unchanged: c}
---
id: rfc5733.status.client-delete-prohibited
title: clientDeleteProhibited stops a delete until it is removed
covers: [rfc5733-2.2-delete-prohibited, rfc5733-2.2-pending-delete-alone, rfc5733-3.2.2-error]
given: {c: {kind: contact-with-status, status: clientDeleteProhibited}}
steps:
  - send: <delete><contact:delete><contact:id>{{c.id}}</contact:id></contact:delete></delete>
    expect: {code: 2304, unchanged: c}
  - send: |
      <update><contact:update>
        <contact:id>{{c.id}}</contact:id>
        <contact:rem><contact:status s="clientDeleteProhibited"/></contact:rem>
      </contact:update></update>
  - send: <delete><contact:delete><contact:id>{{c.id}}</contact:id></contact:delete></delete>
    pending: keep
    expect: {gone: c}
---
id: rfc5733.status.server-delete-prohibited
title: serverDeleteProhibited stops a delete
covers: [rfc5733-2.2-delete-prohibited, rfc5733-2.2-pending-delete-alone]
given: {c: {kind: contact, prepared: serverDeleteProhibited}}
steps:
  - send: <delete><contact:delete><contact:id>{{c.id}}</contact:id></contact:delete></delete>
    expect: {refused: [2304, 2305], unchanged: c}
---
id: rfc5733.status.client-update-prohibited
title: clientUpdateProhibited stops {{row.what}}
covers: [rfc5733-2.2-update-prohibited]
given: {c: {kind: shared-contact-with-status, status: clientUpdateProhibited}}
table:
  - {name: email, what: a new e-mail address, change: "<contact:chg><contact:email>new.{{c.email}}</contact:email></contact:chg>"}
  - {name: status, what: a new status, change: '<contact:add><contact:status s="clientDeleteProhibited"/></contact:add>'}
steps:
  - send: <update><contact:update><contact:id>{{c.id}}</contact:id>{{xml row.change}}</contact:update></update>
    expect: {code: 2304, unchanged: c}
---
id: rfc5733.status.server-update-prohibited
title: serverUpdateProhibited stops an update
covers: [rfc5733-2.2-update-prohibited]
given: {c: {kind: contact, prepared: serverUpdateProhibited}}
steps:
  - send: |
      <update><contact:update>
        <contact:id>{{c.id}}</contact:id>
        <contact:add><contact:status s="clientDeleteProhibited"/></contact:add>
      </contact:update></update>
    expect: {code: 2304, unchanged: c}
---
id: rfc5733.status.linked
title: A contact that a domain uses is linked, and a prohibition displaces ok but not linked
covers: [rfc5733-2.2-linked, rfc5733-2.2-ok, rfc5733-2.2-combinations]
given: {c: contact-in-use}
steps:
  # The RFC defines linked, and does not say that a server must show it.
  - info: c
    expect:
      should:
        xpath: {//contact:status/@s: "{{includes 'linked'}}"}
    capture: {linked: "count(//contact:status[@s = 'linked'])"}
  - send: |
      <update><contact:update>
        <contact:id>{{c.id}}</contact:id>
        <contact:add><contact:status s="clientDeleteProhibited"/></contact:add>
      </contact:update></update>
    expect:
      declined: [2102, 2306, 2308]
      changed:
        c:
          only: status
          xpath:
            "//contact:status/@s[not(starts-with(., 'server') or . = 'linked')]": "{{set 'clientDeleteProhibited'}}"
            "count(//contact:status[@s = 'linked'])": "{{linked}}"
---
id: rfc5733.status.no-longer-linked
title: A contact is not linked once the domain has let go of it, and can be deleted
covers: [rfc5733-2.2-linked, rfc5733-2.2-at-least-one, rfc5733-3.2.2-delete]
given: {c: contact-once-used}
steps:
  - info: c
    wait: true
    expect:
      xpath: ["//contact:status", "not(//contact:status[@s='linked'])"]
  - send: <delete><contact:delete><contact:id>{{c.id}}</contact:id></contact:delete></delete>
    pending: keep
    # A registry may keep a former registrant on record.
    expect:
      either: [{code: [1000, 1001], gone: c}, {code: [2304, 2308], unchanged: c}]
---
id: rfc5733.status.unlock-and-change
title: An update that lifts clientUpdateProhibited and changes a detail does both or neither
covers: [rfc5733-2.2-update-prohibited, rfc5733-3.2.5-error]
given: {c: {kind: contact-with-status, status: clientUpdateProhibited}}
steps:
  - send: |
      <update><contact:update>
        <contact:id>{{c.id}}</contact:id>
        <contact:rem><contact:status s="clientUpdateProhibited"/></contact:rem>
        <contact:chg><contact:email>new.{{c.email}}</contact:email></contact:chg>
      </contact:update></update>
    expect:
      # The RFC does not say whether the update that lifts the status may do more.
      either:
        - {refused: [2304, 2306], unchanged: c}
        - code: [1000, 1001]
          changed:
            c:
              only: [status, email]
              xpath:
                //contact:status/@s: "{{excludes 'clientUpdateProhibited'}}"
                //contact:infData/contact:email: new.{{c.email}}
---
id: rfc5733.status.added-twice
title: A status that is added again does not show twice
covers: [rfc5733-2.2-client-statuses]
given: {c: {kind: contact-with-status, status: clientDeleteProhibited}}
steps:
  - send: |
      <update><contact:update>
        <contact:id>{{c.id}}</contact:id>
        <contact:add><contact:status s="clientDeleteProhibited"/></contact:add>
      </contact:update></update>
    expect:
      either:
        - {refused: [2002, 2004, 2302, 2304, 2306, 2308], unchanged: c}
        - code: [1000, 1001]
          changed:
            c: {only: status, xpath: ["count(//contact:status[@s='clientDeleteProhibited']) = 1"]}
---
id: rfc5733.status.client-transfer-prohibited
title: clientTransferProhibited stops a transfer request
covers: [rfc5733-2.2-transfer-prohibited, rfc5733-2.2-pending-transfer-alone]
given: {c: {kind: contact-with-status, status: clientTransferProhibited}}
steps:
  - as: b
    send: |
      <transfer op="request"><contact:transfer>
        <contact:id>{{c.id}}</contact:id>
        <contact:authInfo><contact:pw>{{c.authInfo}}</contact:pw></contact:authInfo>
      </contact:transfer></transfer>
    expect: {refused: [2106, 2304], declined: [2101, 2102, 2307], unchanged: c}
---
id: rfc5733.status.server-transfer-prohibited
title: serverTransferProhibited stops a transfer request
covers: [rfc5733-2.2-transfer-prohibited, rfc5733-2.2-pending-transfer-alone]
given: {c: {kind: contact, prepared: serverTransferProhibited}}
steps:
  - as: b
    send: |
      <transfer op="request"><contact:transfer>
        <contact:id>{{c.id}}</contact:id>
        <contact:authInfo><contact:pw>{{c.authInfo}}</contact:pw></contact:authInfo>
      </contact:transfer></transfer>
    expect: {refused: [2106, 2304], declined: [2101, 2102, 2307], unchanged: c}

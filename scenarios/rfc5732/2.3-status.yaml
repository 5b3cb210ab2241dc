id: rfc5732.status.new
title: A new host is ok and not linked
covers: [rfc5732-2.3-at-least-one, rfc5732-2.3-ok, rfc5732-2.3-linked]
given: {h: shared-host}
steps:
  - info: h
    expect:
      xpath:
        # The server may put prohibitions of its own on a new host.
        - //host:status[@s='ok' or starts-with(@s, 'server')]
        - not(//host:status[@s='linked'])
---
id: rfc5732.status.add-and-remove
title: "{{row.status}} takes the place of ok until it is removed"
covers: [rfc5732-2.3-client-statuses, rfc5732-2.3-ok, rfc5732-2.3-at-least-one, rfc5732-2.3-update-prohibited]
given: {h: host-for-status}
table:
  - {name: delete-prohibited, status: clientDeleteProhibited}
  - {name: update-prohibited, status: clientUpdateProhibited}
steps:
  - send: |
      <update><host:update>
        <host:name>{{h.name}}</host:name>
        <host:add><host:status s="{{row.status}}"/></host:add>
      </host:update></update>
    expect:
      declined: [2102, 2306, 2308]
      changed:
        h: {only: status, xpath: ["//host:status[@s={{row.status}}]", "not(//host:status[@s='ok'])"]}
  - send: |
      <update><host:update>
        <host:name>{{h.name}}</host:name>
        <host:rem><host:status s="{{row.status}}"/></host:rem>
      </host:update></update>
    expect:
      changed:
        h:
          only: status
          xpath:
            - not(//host:status[@s={{row.status}}])
            # A server may count a subordinate host's tie to its domain as a link.
            - //host:status[@s='ok' or @s='linked' or starts-with(@s, 'server')]
---
id: rfc5732.status.several
title: Two statuses are added at once, and removing one leaves the other
covers: [rfc5732-2.3-client-statuses, rfc5732-2.3-combinations]
given: {h: host-for-status}
steps:
  - send: |
      <update><host:update>
        <host:name>{{h.name}}</host:name>
        <host:add><host:status s="clientUpdateProhibited"/><host:status s="clientDeleteProhibited"/></host:add>
      </host:update></update>
    expect:
      declined: [2102, 2306, 2308]
      changed:
        h:
          only: status
          xpath: {//host:status/@s: "{{includes 'clientUpdateProhibited' 'clientDeleteProhibited'}}"}
  - send: |
      <update><host:update>
        <host:name>{{h.name}}</host:name>
        <host:rem><host:status s="clientUpdateProhibited"/></host:rem>
      </host:update></update>
    expect:
      changed:
        h:
          only: status
          xpath: {"//host:status/@s[. = 'ok' or starts-with(., 'client')]": "{{set 'clientDeleteProhibited'}}"}
---
id: rfc5732.status.text
title: A status added with a reason is removed with a different one
covers: [rfc5732-2.3-status-text, rfc5732-3.2.5-remove-by-value]
given: {h: host-for-status}
steps:
  - send: |
      <update><host:update>
        <host:name>{{h.name}}</host:name>
        <host:add><host:status s="clientDeleteProhibited" lang="en">Kept for R&amp;D</host:status></host:add>
      </host:update></update>
    expect:
      declined: [2102, 2306, 2308]
      changed:
        h: {only: status, xpath: {//host:status/@s: "{{includes 'clientDeleteProhibited'}}"}}
  - send: |
      <update><host:update>
        <host:name>{{h.name}}</host:name>
        <host:rem><host:status s="clientDeleteProhibited">No longer needed</host:status></host:rem>
      </host:update></update>
    expect:
      changed:
        h: {only: status, xpath: {//host:status/@s: "{{excludes 'clientDeleteProhibited'}}"}}
---
id: rfc5732.status.not-the-clients
title: A registrar cannot add {{row.status}}
covers: [rfc5732-2.3-server-statuses]
given: {h: shared-host-with-glue}
# None of these would keep the host from being cleaned up if it were accepted.
table:
  - {name: server, status: serverUpdateProhibited}
  - {name: linked, status: linked}
  - {name: pending, status: pendingUpdate}
steps:
  - send: |
      <update><host:update>
        <host:name>{{h.name}}</host:name>
        <host:add><host:status s="{{row.status}}"/></host:add>
      </host:update></update>
    expect: {refused: [2004, 2005, 2102, 2201, 2304, 2306, 2308], unchanged: h}
---
id: rfc5732.status.of-a-domain
title: A host cannot be given a status that only domains and contacts have
covers: [rfc5732-4-schema]
given: {h: shared-host-with-glue}
steps:
  - send: |
      <update><host:update>
        <host:name>{{h.name}}</host:name>
        <host:add><host:status s="clientTransferProhibited"/></host:add>
      </host:update></update>
    expect: {refused: [2001, 2004, 2005], unchanged: h}
---
id: rfc5732.status.remove-servers
title: A registrar cannot remove {{row.status}}
covers: [rfc5732-2.3-server-statuses]
given: {h: {kind: host, prepared: "{{row.status}}"}}
table:
  - {name: delete-prohibited, status: serverDeleteProhibited}
  - {name: update-prohibited, status: serverUpdateProhibited}
steps:
  - send: |
      <update><host:update>
        <host:name>{{h.name}}</host:name>
        <host:rem><host:status s="{{row.status}}"/></host:rem>
      </host:update></update>
    expect: {refused: [2004, 2005, 2102, 2201, 2304, 2306, 2308], unchanged: h}
---
id: rfc5732.status.client-delete-prohibited
title: clientDeleteProhibited stops a delete until it is removed
covers: [rfc5732-2.3-delete-prohibited, rfc5732-2.3-pending-delete-alone, rfc5732-3.2.2-error]
given: {h: {kind: host-with-status, status: clientDeleteProhibited}}
steps:
  - send: <delete><host:delete><host:name>{{h.name}}</host:name></host:delete></delete>
    expect: {code: 2304, unchanged: h}
  - send: |
      <update><host:update>
        <host:name>{{h.name}}</host:name>
        <host:rem><host:status s="clientDeleteProhibited"/></host:rem>
      </host:update></update>
  - send: <delete><host:delete><host:name>{{h.name}}</host:name></host:delete></delete>
    pending: keep
    expect: {gone: h}
---
id: rfc5732.status.server-delete-prohibited
title: serverDeleteProhibited stops a delete
covers: [rfc5732-2.3-delete-prohibited, rfc5732-2.3-pending-delete-alone]
given: {h: {kind: host, prepared: serverDeleteProhibited}}
steps:
  - send: <delete><host:delete><host:name>{{h.name}}</host:name></host:delete></delete>
    expect: {refused: [2304, 2305], unchanged: h}
---
id: rfc5732.status.client-update-prohibited
title: clientUpdateProhibited stops {{row.what}}
covers: [rfc5732-2.3-update-prohibited]
given: {h: {kind: shared-host-with-status, status: clientUpdateProhibited}}
table:
  - {name: address, what: a new address, change: "<host:add><host:addr>{{ipv4 2}}</host:addr></host:add>"}
  - {name: status, what: a new status, change: '<host:add><host:status s="clientDeleteProhibited"/></host:add>'}
  - {name: rename, what: a change of name, change: "<host:chg><host:name>new-{{h.name}}</host:name></host:chg>"}
steps:
  - send: <update><host:update><host:name>{{h.name}}</host:name>{{xml row.change}}</host:update></update>
    expect: {code: 2304, unchanged: h}
---
id: rfc5732.status.server-update-prohibited
title: serverUpdateProhibited stops an update
covers: [rfc5732-2.3-update-prohibited]
given: {h: {kind: host, prepared: serverUpdateProhibited}}
steps:
  - send: |
      <update><host:update>
        <host:name>{{h.name}}</host:name>
        <host:add><host:status s="clientDeleteProhibited"/></host:add>
      </host:update></update>
    expect: {code: 2304, unchanged: h}
---
id: rfc5732.status.unlock-and-change
title: An update that lifts clientUpdateProhibited and adds an address does both or neither
covers: [rfc5732-2.3-update-prohibited, rfc5732-3.2.5-error]
given: {h: {kind: host-with-status, status: clientUpdateProhibited}}
steps:
  - send: |
      <update><host:update>
        <host:name>{{h.name}}</host:name>
        <host:add><host:addr>{{ipv4 2}}</host:addr></host:add>
        <host:rem><host:status s="clientUpdateProhibited"/></host:rem>
      </host:update></update>
    expect:
      # The RFC does not say whether the update that lifts the status may do more.
      either:
        - {refused: [2304, 2306], unchanged: h}
        - code: [1000, 1001]
          changed:
            h:
              only: [status, addr]
              xpath:
                //host:status/@s: "{{excludes 'clientUpdateProhibited'}}"
                //host:addr: "{{set h.addr (ipv4 2)}}"
---
id: rfc5732.status.linked
title: A host is linked for as long as a domain uses it, and can then be deleted
covers: [rfc5732-2.3-linked, rfc5732-2.3-at-least-one, rfc5732-3.2.2-delete]
given: {h: host-in-use}
steps:
  - info: h
    expect:
      xpath: {//host:status/@s: "{{includes 'linked'}}"}
  - setup: true
    send: |
      <update><domain:update>
        <domain:name>{{h.user.name}}</domain:name>
        <domain:rem><domain:ns>{{h.ref}}</domain:ns></domain:rem>
      </domain:update></update>
    expect: {declined: [2306, 2308]}
  - info: h
    wait: true
    expect:
      xpath: ["//host:status", "not(//host:status[@s='linked'])"]
  - send: <delete><host:delete><host:name>{{h.name}}</host:name></host:delete></delete>
    pending: keep
    expect: {gone: h}
---
id: rfc5732.status.linked-and-prohibited
title: A prohibition on a linked host displaces ok but not linked
covers: [rfc5732-2.3-linked, rfc5732-2.3-ok, rfc5732-2.3-combinations]
given: {h: host-in-use}
steps:
  - send: |
      <update><host:update>
        <host:name>{{h.name}}</host:name>
        <host:add><host:status s="clientDeleteProhibited"/></host:add>
      </host:update></update>
    expect:
      # Some registries let nobody update an external host.
      declined: [2102, 2201, 2304, 2306, 2308]
      changed:
        h:
          only: status
          xpath: {"//host:status/@s[not(starts-with(., 'server'))]": "{{set 'linked' 'clientDeleteProhibited'}}"}

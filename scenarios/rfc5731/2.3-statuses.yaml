id: rfc5731.status.client
title: The sponsor can add and remove {{row.status}}
covers: [rfc5731-2.3-client-statuses, rfc5731-2.3-has-status, rfc5731-2.3-ok]
needs: [name-servers:2]
given: {d: {kind: domain, name_servers: 2, for: status}}
# rfc5731.status.several and the cases on prohibitions add and remove the other three.
table:
  - {name: hold, status: clientHold}
  - {name: update-prohibited, status: clientUpdateProhibited}
steps:
  - send: |
      <update><domain:update>
        <domain:name>{{d.name}}</domain:name>
        <domain:add><domain:status s="{{row.status}}"/></domain:add>
      </domain:update></update>
    expect:
      declined: [2102, 2306]
      changed:
        d:
          only: status
          xpath:
            //domain:status[starts-with(@s, 'client')]/@s: "{{includes row.status}}"
            //domain:status/@s: "{{excludes 'ok'}}"
  - send: |
      <update><domain:update>
        <domain:name>{{d.name}}</domain:name>
        <domain:rem><domain:status s="{{row.status}}"/></domain:rem>
      </domain:update></update>
    expect:
      changed:
        d:
          only: status
          xpath: {//domain:status/@s: "{{excludes row.status}}", count(//domain:status): "{{atleast 1}}"}
---
id: rfc5731.status.several
title: Client statuses stand together, and removing some leaves the others
covers: [rfc5731-2.3-combinations, rfc5731-2.3-client-statuses]
given: {d: {kind: domain, for: status}}
steps:
  - send: |
      <update><domain:update>
        <domain:name>{{d.name}}</domain:name>
        <domain:add>
          <domain:status s="clientHold"/>
          <domain:status s="clientDeleteProhibited"/>
          <domain:status s="clientRenewProhibited"/>
          <domain:status s="clientTransferProhibited"/>
        </domain:add>
      </domain:update></update>
    expect:
      declined: [2102, 2306]
      changed:
        d:
          only: status
          xpath:
            //domain:status/@s: "{{includes 'clientHold' 'clientDeleteProhibited' 'clientRenewProhibited' 'clientTransferProhibited'}}"
  - send: |
      <update><domain:update>
        <domain:name>{{d.name}}</domain:name>
        <domain:rem><domain:status s="clientHold"/><domain:status s="clientRenewProhibited"/></domain:rem>
      </domain:update></update>
    expect:
      changed:
        d:
          only: status
          xpath:
            //domain:status[starts-with(@s, 'client')]/@s: "{{set 'clientDeleteProhibited' 'clientTransferProhibited'}}"
---
id: rfc5731.status.text
title: A status's text and language come back as given or not at all, and its removal need not repeat them
covers: [rfc5731-2.3-status-text, rfc5731-3.2.5-remove-status]
given: {d: {kind: domain, for: status}}
steps:
  - send: |
      <update><domain:update>
        <domain:name>{{d.name}}</domain:name>
        <domain:add><domain:status s="clientHold" lang="de">Prüfung läuft &amp; dauert</domain:status></domain:add>
      </domain:update></update>
    expect:
      declined: [2102, 2306]
      changed: {d: {only: status, xpath: {//domain:status/@s: "{{includes 'clientHold'}}"}}}
  # A server may drop the text or put its own; what it keeps of the client's must be whole.
  - info: d
    expect:
      xpath:
        //domain:status[contains(., 'dauert')]: "{{optional 'Prüfung läuft & dauert'}}"
      should:
        xpath: ["not(//domain:status[contains(., 'dauert')][not(@lang='de')])"]
  - send: |
      <update><domain:update>
        <domain:name>{{d.name}}</domain:name>
        <domain:rem><domain:status s="clientHold">Papers received</domain:status></domain:rem>
      </domain:update></update>
    expect:
      changed: {d: {only: status, xpath: {//domain:status/@s: "{{excludes 'clientHold'}}"}}}
---
id: rfc5731.status.added-twice
title: Adding a status that is already there does not double it
covers: [rfc5731-2.3-client-statuses]
given: {d: {kind: shared-domain-with-status, status: clientHold}}
steps:
  - send: |
      <update><domain:update>
        <domain:name>{{d.name}}</domain:name>
        <domain:add><domain:status s="clientHold"/></domain:add>
      </domain:update></update>
    expect:
      either:
        - {refused: [2306, 2308, 2304, 2302, 2002, 2004], unchanged: d}
        - code: [1000, 1001]
          changed: {d: {only: status, xpath: ["count(//domain:status[@s='clientHold']) = 1"]}}
---
id: rfc5731.status.remove-unset
title: Removing a status that is not there leaves the others alone
covers: [rfc5731-2.3-client-statuses]
given: {d: {kind: shared-domain-with-status, status: clientHold}}
steps:
  - send: |
      <update><domain:update>
        <domain:name>{{d.name}}</domain:name>
        <domain:rem><domain:status s="clientRenewProhibited"/></domain:rem>
      </domain:update></update>
    expect:
      either:
        - {refused: [2306, 2308, 2304, 2303, 2102, 2002, 2004], unchanged: d}
        - code: [1000, 1001]
          changed: {d: {only: upDate}}
---
id: rfc5731.status.add-reserved
title: A client cannot add {{row.status}}
covers: [rfc5731-2.3-server-statuses]
given: {d: shared-domain}
table:
  - {name: server-hold, status: serverHold}
  - {name: server-delete-prohibited, status: serverDeleteProhibited}
  - {name: server-renew-prohibited, status: serverRenewProhibited}
  - {name: server-transfer-prohibited, status: serverTransferProhibited}
  - {name: server-update-prohibited, status: serverUpdateProhibited}
  - {name: pending-delete, status: pendingDelete}
  - {name: pending-transfer, status: pendingTransfer}
steps:
  - send: |
      <update><domain:update>
        <domain:name>{{d.name}}</domain:name>
        <domain:add><domain:status s="{{row.status}}"/></domain:add>
      </domain:update></update>
    expect: {refused: [2306, 2201, 2304, 2308, 2102, 2004, 2005], unchanged: d}
---
id: rfc5731.status.add-ok
title: A client cannot add ok
covers: [rfc5731-2.3-server-statuses, rfc5731-2.3-ok]
given: {d: {kind: shared-domain-with-status, status: clientHold}}
steps:
  - send: |
      <update><domain:update>
        <domain:name>{{d.name}}</domain:name>
        <domain:add><domain:status s="ok"/></domain:add>
      </domain:update></update>
    expect: {refused: [2306, 2201, 2304, 2308, 2102, 2004, 2005], unchanged: d}
---
id: rfc5731.status.add-inactive
title: A client cannot add inactive
covers: [rfc5731-2.3-server-statuses]
needs: [name-servers:2]
given: {d: {kind: shared-domain, name_servers: 2}}
steps:
  - send: |
      <update><domain:update>
        <domain:name>{{d.name}}</domain:name>
        <domain:add><domain:status s="inactive"/></domain:add>
      </domain:update></update>
    expect: {refused: [2306, 2201, 2304, 2308, 2102, 2004, 2005], unchanged: d}
---
id: rfc5731.status.remove-managed
title: A client cannot remove ok or inactive
covers: [rfc5731-2.3-server-statuses, rfc5731-2.3-has-status]
given: {d: shared-domain}
steps:
  - info: d
    premise: the domain is neither ok nor inactive
    expect: {xpath: ["//domain:status[@s='ok' or @s='inactive']"]}
    capture: {status: "//domain:status[@s='ok' or @s='inactive']/@s"}
  - send: |
      <update><domain:update>
        <domain:name>{{d.name}}</domain:name>
        <domain:rem><domain:status s="{{status}}"/></domain:rem>
      </domain:update></update>
    expect: {refused: [2306, 2201, 2304, 2308, 2102, 2004, 2005], unchanged: d}
---
id: rfc5731.status.remove-server
title: A client cannot remove {{row.status}}
covers: [rfc5731-2.3-server-statuses]
given: {d: {kind: domain, prepared: "{{row.status}}"}}
table:
  - {name: hold, status: serverHold}
  - {name: delete-prohibited, status: serverDeleteProhibited}
  - {name: renew-prohibited, status: serverRenewProhibited}
  - {name: transfer-prohibited, status: serverTransferProhibited}
  - {name: update-prohibited, status: serverUpdateProhibited}
steps:
  - send: |
      <update><domain:update>
        <domain:name>{{d.name}}</domain:name>
        <domain:rem><domain:status s="{{row.status}}"/></domain:rem>
      </domain:update></update>
    expect: {refused: [2306, 2201, 2304, 2308, 2102, 2004, 2005], unchanged: d}
---
id: rfc5731.status.unknown
title: A status that is {{row.what}} is refused
covers: [rfc5731-4-schema]
given: {d: shared-domain}
table:
  - {name: invented, what: made up, status: clientAsleep}
  - {name: linked, what: defined only for hosts and contacts, status: linked}
steps:
  - send: |
      <update><domain:update>
        <domain:name>{{d.name}}</domain:name>
        <domain:add><domain:status s="{{row.status}}"/></domain:add>
      </domain:update></update>
    expect: {refused: [2001, 2004, 2005, 2306], unchanged: d}
---
id: rfc5731.status.inactive-until-delegated
title: A new domain is inactive until it has name servers
covers: [rfc5731-2.3-inactive, rfc5731-2.3-ok]
needs: [not name-servers-required, name-servers:2]
given: {h1: name-server, h2: name-server, d: domain}
steps:
  - info: d
    expect:
      xpath: ["//domain:status[@s='inactive']", "not(//domain:status[@s='ok'])", "not(//domain:ns)"]
  - send: |
      <update><domain:update>
        <domain:name>{{d.name}}</domain:name>
        <domain:add><domain:ns>{{h1.ref}}{{h2.ref}}</domain:ns></domain:add>
      </domain:update></update>
    expect:
      changed: {d: {only: [ns, status], xpath: {//domain:status/@s: "{{excludes 'inactive'}}"}}}
---
id: rfc5731.status.ok-when-delegated
title: A domain created with name servers is ok, unless something is pending or prohibited
covers: [rfc5731-2.3-ok, rfc5731-2.3-inactive, rfc5731-2.3-has-status]
needs: [name-servers:2]
given: {d: {kind: shared-domain, name_servers: 2}}
steps:
  - info: d
    expect:
      either:
        - xpath: {//domain:status/@s: "{{set 'ok'}}"}
        - xpath: {//domain:status/@s: "{{regex '(client|server|pending).+'}}"}
---
id: rfc5731.status.last-name-server-removed
title: A domain that loses its last name server is not both ok and inactive
covers: [rfc5731-2.3-ok, rfc5731-2.3-has-status, rfc5731-3.2.5-name-servers]
needs: [not name-servers-required, name-servers:2]
given: {d: {kind: domain, name_servers: 2}}
steps:
  # Here the RFC permits inactive without demanding it.
  - send: |
      <update><domain:update>
        <domain:name>{{d.name}}</domain:name>
        <domain:rem>{{d.ns}}</domain:rem>
      </domain:update></update>
    expect:
      declined: [2306, 2308]
      changed:
        d:
          only: [ns, status]
          xpath:
            - not(//domain:ns)
            - //domain:status
            - not(//domain:status[@s='ok']) or count(//domain:status) = 1
---
id: rfc5731.status.transfer-lock-while-pending
title: A transfer prohibition does not come to stand beside pendingTransfer
covers: [rfc5731-2.3-pending-transfer-excludes]
given: {d: domain-in-transfer}
steps:
  - send: |
      <update><domain:update>
        <domain:name>{{d.name}}</domain:name>
        <domain:add><domain:status s="clientTransferProhibited"/></domain:add>
      </domain:update></update>
    expect:
      either:
        - {refused: [2304, 2300, 2306, 2308, 2102], unchanged: d}
        - code: [1000, 1001]
          changed: {d: {only: status, xpath: {//domain:status/@s: "{{excludes 'pendingTransfer'}}"}}}
---
id: rfc5731.status.delete-while-transfer-pending
title: A delete does not put pendingDelete beside pendingTransfer
covers: [rfc5731-2.3-one-pending]
needs: [transfer-new]
given: {d: domain-in-transfer}
steps:
  - send: <delete><domain:delete><domain:name>{{d.name}}</domain:name></domain:delete></delete>
    pending: keep
    expect:
      either:
        - {refused: [2304, 2300], unchanged: d}
        - {code: [1000, 1001], gone: d}
  - info: d
    expect:
      either:
        - code: 2303
        - xpath: ["count(//domain:status[starts-with(@s, 'pending')]) = 1"]
---
id: rfc5731.status.delete-lock-while-pending
title: A delete prohibition does not come to stand beside pendingDelete
covers: [rfc5731-2.3-pending-delete-excludes]
needs: [pending:delete]
given: {d: domain}
steps:
  - send: <delete><domain:delete><domain:name>{{d.name}}</domain:name></domain:delete></delete>
    pending: keep
    setup: true
  - send: |
      <update><domain:update>
        <domain:name>{{d.name}}</domain:name>
        <domain:add><domain:status s="clientDeleteProhibited"/></domain:add>
      </domain:update></update>
    pending: keep
    expect:
      either:
        - {refused: [2304, 2303, 2306, 2308, 2102, 2201], gone: d}
        - code: [1000, 1001]
          changed: {d: {only: [status, rgp:infData], xpath: {//domain:status/@s: "{{excludes 'pendingDelete'}}"}}}
---
id: rfc5731.status.transfer-while-delete-pending
title: A transfer request does not put pendingTransfer beside pendingDelete
covers: [rfc5731-2.3-one-pending]
needs: [pending:delete, transfer-new]
given: {d: domain}
steps:
  - send: <delete><domain:delete><domain:name>{{d.name}}</domain:name></domain:delete></delete>
    pending: keep
    setup: true
  - as: b
    send: |
      <transfer op="request"><domain:transfer>
        <domain:name>{{d.name}}</domain:name>
        <domain:authInfo><domain:pw>{{d.authInfo}}</domain:pw></domain:authInfo>
      </domain:transfer></transfer>
    expect:
      either:
        - {refused: [2304, 2106, 2303, 2101, 2202], gone: d}
        - code: [1000, 1001]
  - info: d
    expect:
      either:
        - code: [2303, 2201]
        - {code: 1000, xpath: ["count(//domain:status[starts-with(@s, 'pending')]) <= 1"]}

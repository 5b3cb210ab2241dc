id: rst.epp-09.prohibitions
title: A contact takes both client prohibitions, and gives them up one by one
covers: [rst-09-change]
needs: [data-model:maximum]
given: {c: {kind: contact, for: status}}
steps:
  - send: |
      <update><contact:update>
        <contact:id>{{c.id}}</contact:id>
        <contact:add>
          <contact:status s="clientDeleteProhibited"/>
          <contact:status s="clientUpdateProhibited"/>
        </contact:add>
      </contact:update></update>
    expect:
      changed: {c: {only: status, xpath: {//contact:status/@s: "{{includes 'clientDeleteProhibited' 'clientUpdateProhibited'}}"}}}
  - send: |
      <update><contact:update>
        <contact:id>{{c.id}}</contact:id>
        <contact:rem><contact:status s="clientUpdateProhibited"/></contact:rem>
      </contact:update></update>
    expect:
      changed: {c: {only: status, xpath: {//contact:status/@s: "{{excludes 'clientUpdateProhibited'}}"}}}
  - send: |
      <update><contact:update>
        <contact:id>{{c.id}}</contact:id>
        <contact:rem><contact:status s="clientDeleteProhibited"/></contact:rem>
      </contact:update></update>
    expect:
      changed: {c: {only: status, xpath: {//contact:status/@s: "{{excludes 'clientDeleteProhibited'}}"}}}
---
id: rst.epp-09.status
title: A contact with no client status cannot be {{row.verb}} {{row.status}}
covers: [rst-09-status]
needs: [data-model:maximum]
given: {c: shared-contact}
table:
  - {name: add-ok, op: add, verb: given, status: ok}
  - {name: add-pending-create, op: add, verb: given, status: pendingCreate}
  - {name: add-pending-delete, op: add, verb: given, status: pendingDelete}
  - {name: add-pending-transfer, op: add, verb: given, status: pendingTransfer}
  - {name: add-server-delete-prohibited, op: add, verb: given, status: serverDeleteProhibited}
  - {name: add-invented, op: add, verb: given, status: clientAsleep}
  - {name: remove-client-delete-prohibited, op: rem, verb: relieved of, status: clientDeleteProhibited}
  - {name: remove-ok, op: rem, verb: relieved of, status: ok}
  - {name: remove-pending-create, op: rem, verb: relieved of, status: pendingCreate}
  - {name: remove-pending-delete, op: rem, verb: relieved of, status: pendingDelete}
  - {name: remove-pending-transfer, op: rem, verb: relieved of, status: pendingTransfer}
  - {name: remove-pending-update, op: rem, verb: relieved of, status: pendingUpdate}
  - {name: remove-server-delete-prohibited, op: rem, verb: relieved of, status: serverDeleteProhibited}
  - {name: remove-server-update-prohibited, op: rem, verb: relieved of, status: serverUpdateProhibited}
  - {name: remove-invented, op: rem, verb: relieved of, status: clientAsleep}
steps:
  - send: |
      <update><contact:update>
        <contact:id>{{c.id}}</contact:id>
        <contact:{{xml row.op}}><contact:status s="{{row.status}}"/></contact:{{xml row.op}}>
      </contact:update></update>
    expect: {refused: any, unchanged: c}
---
id: rst.epp-09.status-twice
title: A status that a contact has cannot be added again
covers: [rst-09-status]
needs: [data-model:maximum]
given: {c: {kind: contact-with-status, status: clientDeleteProhibited}}
steps:
  - send: |
      <update><contact:update>
        <contact:id>{{c.id}}</contact:id>
        <contact:add><contact:status s="clientDeleteProhibited"/></contact:add>
      </contact:update></update>
    expect: {refused: any, unchanged: c}

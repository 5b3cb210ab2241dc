id: rfc5732.unmapped
title: There is no {{row.what}} for a host
covers: ["{{row.covers}}", rfc5730-3-2101]
given: {h: shared-host}
table:
  - name: transfer-query
    what: transfer query
    command: <transfer op="query"><host:transfer><host:name>{{h.name}}</host:name></host:transfer></transfer>
    covers: rfc5732-3.1.3-no-query
  - name: renew
    what: renew
    command: <renew><host:renew><host:name>{{h.name}}</host:name></host:renew></renew>
    covers: rfc5732-3.2.3-no-renew
steps:
  - send: "{{xml row.command}}"
    expect: {refused: [2000, 2001, 2101, 2307], unchanged: h}
---
id: rfc5732.transfer.direct
title: A subordinate host cannot be transferred away from its domain
covers: [rfc5732-3.2.4-no-transfer, rfc5732-1.1-relationship]
given: {h: shared-host-with-glue}
steps:
  - as: b
    send: <transfer op="request"><host:transfer><host:name>{{h.name}}</host:name></host:transfer></transfer>
    expect: {refused: [2000, 2001, 2101, 2106, 2307], unchanged: h}
---
id: rfc5732.transfer.parent-approved
title: A subordinate host follows its domain to the new sponsor
covers: [rfc5732-3.2.4-with-domain, rfc5732-3.1.2-transfer-date, rfc5732-2.3-pending-cleared, rfc5732-1.1-relationship]
given: {h: host-with-parent-in-transfer}
steps:
  - send: |
      <transfer op="approve"><domain:transfer>
        <domain:name>{{h.parent.name}}</domain:name>
        <domain:authInfo><domain:pw>{{h.parent.authInfo}}</domain:pw></domain:authInfo>
      </domain:transfer></transfer>
    setup: true
    expect: {declined: [1001, 2102]}
  - as: b
    send: <info><host:info><host:name>{{h.name}}</host:name></host:info></info>
    wait: true
    expect:
      xpath:
        //host:clID: "{{b.id}}"
        //host:crID: "{{a.id}}"
        //host:trDate: "{{now}}"
        //host:addr: "{{set h.addr}}"
        //host:status/@s: "{{excludes 'pendingTransfer'}}"
  - send: <delete><host:delete><host:name>{{h.name}}</host:name></host:delete></delete>
    expect: {refused: [2201], unchanged: h}
---
id: rfc5732.transfer.parent-rejected
title: A host stays with its sponsor while its domain awaits a transfer, and a rejection leaves no mark
covers: [rfc5732-2.3-pending-transfer, rfc5732-3.1.2-transfer-date]
given: {h: host-with-parent-in-transfer}
steps:
  - info: h
    expect:
      xpath: {//host:clID: "{{a.id}}", //host:trDate: "{{absent}}"}
      # The RFC gives the status this meaning, but demands it only of the domain.
      should:
        xpath: {//host:status/@s: "{{includes 'pendingTransfer'}}"}
  - send: |
      <transfer op="reject"><domain:transfer>
        <domain:name>{{h.parent.name}}</domain:name>
        <domain:authInfo><domain:pw>{{h.parent.authInfo}}</domain:pw></domain:authInfo>
      </domain:transfer></transfer>
    setup: true
    expect: {declined: [1001, 2102]}
  - info: h
    wait: true
    expect:
      xpath:
        //host:clID: "{{a.id}}"
        //host:trDate: "{{absent}}"
        //host:status/@s: "{{excludes 'pendingTransfer'}}"

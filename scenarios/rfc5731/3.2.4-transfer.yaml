id: rfc5731.transfer.request
title: A request leaves the transfer pending with 1001, or completes it at once
covers: [rfc5731-3.2.4-request, rfc5731-3.2.4-transfer-data, rfc5731-3.2-pending-code, rfc5730-2.9.3.4-answer, rfc5730-2.9.2.3-response-not-replaced]
given: {d: {kind: domain, for: transfer}}
steps:
  - as: b
    send: |
      <transfer op="request"><domain:transfer>
        <domain:name>{{d.name}}</domain:name>
        <domain:authInfo><domain:pw>{{d.authInfo}}</domain:pw></domain:authInfo>
      </domain:transfer></transfer>
    expect:
      declined: [2101, 2106, 2304]
      either:
        - code: 1001
          golden: rfc5731/transfer-pending.xml
          changed: {d: {only: status, xpath: {//domain:status/@s: "{{includes 'pendingTransfer'}}"}}}
        - code: 1000
          xpath: {//domain:trStatus: "{{oneof 'serverApproved' 'clientApproved'}}", //domain:reID: "{{b.id}}"}
          changed:
            d:
              only: [clID, trDate, status, exDate, authInfo, registrant, contact, rgp:infData, secDNS:infData]
              xpath: {//domain:clID: "{{b.id}}"}
---
id: rfc5731.transfer.approve
title: An approval makes the requester the sponsor of the same object, and cannot be cancelled
covers: [rfc5731-3.2.4-approve, rfc5731-3.2.4-transfer-data, rfc5731-2.3-pending-cleared, rfc5731-3.1.2-transfer-date, rfc5730-2.9.3.4-cancel-in-time]
given: {d: domain-in-transfer}
let: {outcome: clientApproved}
steps:
  # Registries also renew, lock, reset the authInfo, copy the contacts or drop DNSSEC data on a transfer.
  - send: |
      <transfer op="approve"><domain:transfer>
        <domain:name>{{d.name}}</domain:name>
        <domain:authInfo><domain:pw>{{d.authInfo}}</domain:pw></domain:authInfo>
      </domain:transfer></transfer>
    expect:
      declined: [1001, 2102]
      golden: rfc5731/transfer-settled.xml
      changed:
        d:
          only: [clID, trDate, status, exDate, authInfo, registrant, contact, rgp:infData, secDNS:infData]
          xpath:
            //domain:clID: "{{b.id}}"
            //domain:trDate: "{{optional (now)}}"
            //domain:status/@s: "{{excludes 'pendingTransfer'}}"
  # 2201 and 2202 fit too, since the roles or the authInfo may have changed.
  - as: b
    send: |
      <transfer op="cancel"><domain:transfer>
        <domain:name>{{d.name}}</domain:name>
        <domain:authInfo><domain:pw>{{d.authInfo}}</domain:pw></domain:authInfo>
      </domain:transfer></transfer>
    expect: {refused: [2301, 2201, 2202, 2102, 2304], unchanged: d}
---
id: rfc5731.transfer.rights-move
title: After a transfer the new sponsor controls the domain and the old one does not
covers: [rfc5731-3.2.4-approve, rfc5731-3.2-unauthorized, rfc5731-3.1.2-auth-info-private]
needs: [transfer-new]
given: {d: domain-in-transfer}
steps:
  - setup: true
    send: |
      <transfer op="approve"><domain:transfer>
        <domain:name>{{d.name}}</domain:name>
        <domain:authInfo><domain:pw>{{d.authInfo}}</domain:pw></domain:authInfo>
      </domain:transfer></transfer>
    expect: {declined: [1001, 2102]}
  - send: &hold |
      <update><domain:update>
        <domain:name>{{d.name}}</domain:name>
        <domain:add><domain:status s="clientHold"/></domain:add>
      </domain:update></update>
    expect: {code: 2201, unchanged: d}
  - as: a
    send: <info><domain:info><domain:name>{{d.name}}</domain:name></domain:info></info>
    expect:
      either:
        - refused: [2201, 2202, 2003]
        - {code: 1000, xpath: {//domain:authInfo: "{{absent}}"}}
  - as: b
    send: *hold
    expect:
      declined: [2102, 2304, 2306] # a transfer may lock the domain
      changed:
        d:
          only: status
          xpath: {//domain:status/@s: "{{includes 'clientHold'}}", //domain:upID: "{{optional b.id}}"}
---
id: rfc5731.transfer.withdrawn
title: After {{row.name}}, the domain is as it was before the request, and it is too late to approve
covers: [rfc5731-3.2.4-reject-cancel, rfc5731-3.2.4-transfer-data, rfc5731-2.3-pending-cleared, rfc5731-3.1.2-transfer-date, rfc5731-3.2.4-sequence]
given: {d: domain-in-transfer}
table:
  - {name: reject, as: a, outcome: clientRejected}
  - {name: cancel, as: b, outcome: clientCancelled}
let: {outcome: "{{row.outcome}}"}
steps:
  - as: "{{row.as}}"
    send: |
      <transfer op="{{row.name}}"><domain:transfer>
        <domain:name>{{d.name}}</domain:name>
        <domain:authInfo><domain:pw>{{d.authInfo}}</domain:pw></domain:authInfo>
      </domain:transfer></transfer>
    expect:
      declined: [1001, 2102]
      golden: rfc5731/transfer-settled.xml
      changed:
        d:
          only: [status, authInfo]
          xpath: {//domain:clID: "{{a.id}}", //domain:status/@s: "{{excludes 'pendingTransfer'}}"}
  - send: |
      <transfer op="approve"><domain:transfer>
        <domain:name>{{d.name}}</domain:name>
        <domain:authInfo><domain:pw>{{d.authInfo}}</domain:pw></domain:authInfo>
      </domain:transfer></transfer>
    expect: {refused: [2301, 2202, 2102], unchanged: d}
---
id: rfc5731.transfer.request-twice
title: A request during a transfer gets 2300
covers: [rfc5731-3.2.4-sequence, rfc5730-3-2300]
given: {d: domain-in-transfer}
steps:
  - as: b
    send: |
      <transfer op="request"><domain:transfer>
        <domain:name>{{d.name}}</domain:name>
        <domain:authInfo><domain:pw>{{d.authInfo}}</domain:pw></domain:authInfo>
      </domain:transfer></transfer>
    expect: {code: 2300, unchanged: d}
---
id: rfc5731.transfer.not-pending
title: With no request made, {{row.name}} gets 2301
covers: [rfc5731-3.2.4-sequence, rfc5730-3-2301]
given: {d: shared-domain}
table:
  - {name: approve, as: a, also: 2301}
  - {name: reject, as: a, also: 2301}
  - {name: cancel, as: b, also: 2201} # b has made no request, so it has no standing either
steps:
  - as: "{{row.as}}"
    send: |
      <transfer op="{{row.name}}"><domain:transfer>
        <domain:name>{{d.name}}</domain:name>
        <domain:authInfo><domain:pw>{{d.authInfo}}</domain:pw></domain:authInfo>
      </domain:transfer></transfer>
    expect: {code: [2301, "{{row.also}}"], declined: [2101, 2102, 2106, 2304], unchanged: d}
---
id: rfc5731.transfer.request-by-sponsor
title: The sponsor cannot request its own domain
covers: [rfc5731-3.2.4-roles]
given: {d: {kind: shared-domain, for: transfer}}
steps:
  - send: |
      <transfer op="request"><domain:transfer>
        <domain:name>{{d.name}}</domain:name>
        <domain:authInfo><domain:pw>{{d.authInfo}}</domain:pw></domain:authInfo>
      </domain:transfer></transfer>
    expect: {refused: [2106, 2201, 2002, 2304, 2306, 2308], declined: [2101], unchanged: d}
---
id: rfc5731.transfer.cancel-by-sponsor
title: The sponsor cannot cancel another registrar's request
covers: [rfc5731-3.2.4-roles, rfc5730-2.9.3.4-roles]
given: {d: domain-in-transfer}
steps:
  - send: |
      <transfer op="cancel"><domain:transfer>
        <domain:name>{{d.name}}</domain:name>
        <domain:authInfo><domain:pw>{{d.authInfo}}</domain:pw></domain:authInfo>
      </domain:transfer></transfer>
    expect: {code: 2201, declined: [2102], unchanged: d}
---
id: rfc5731.transfer.not-eligible
title: A request for a domain too new to move is refused as not eligible
covers: [rfc5731-3.2.4-error, rfc5730-3-2106]
needs: [not transfer-new]
given: {d: domain}
steps:
  - as: b
    send: |
      <transfer op="request"><domain:transfer>
        <domain:name>{{d.name}}</domain:name>
        <domain:authInfo><domain:pw>{{d.authInfo}}</domain:pw></domain:authInfo>
      </domain:transfer></transfer>
    expect: {refused: [2106, 2304], declined: [1000, 1001, 2101], unchanged: d}
---
id: rfc5731.transfer.unknown
title: For a domain that does not exist, {{row.name}} gets 2303
covers: [rfc5731-3.2.4-error]
given: {f: free-domain}
table: [{name: request}, {name: approve}]
steps:
  - send: |
      <transfer op="{{row.name}}"><domain:transfer>
        <domain:name>{{f.name}}</domain:name>
        <domain:authInfo><domain:pw>{{secret}}</domain:pw></domain:authInfo>
      </domain:transfer></transfer>
    expect: {code: 2303, declined: [2101, 2102], absent: f}
---
id: rfc5731.transfer.subordinate-hosts
title: Subordinate hosts move with their domain when the transfer completes, and other hosts stay
covers: [rfc5731-3.2.4-subordinate-hosts, rfc5731-1.1-subordination, rfc5732-1.1-internal]
needs: [name-servers:2, hosts:objects]
given:
  other: domain-with-host
  d: {kind: domain, for: transfer}
  first: {kind: host, under: "{{d.name}}"}
  second: {kind: host, under: "{{d.name}}"}
steps:
  - setup: true
    when: [transfer-new, name-servers:4] # a lent domain keeps its delegation
    send: |
      <update><domain:update>
        <domain:name>{{d.name}}</domain:name>
        <domain:add><domain:ns>{{first.ref}}{{other.child.ref}}</domain:ns></domain:add>
      </domain:update></update>
    expect: {declined: [2306, 2308]}
  - as: b
    setup: true
    send: |
      <transfer op="request"><domain:transfer>
        <domain:name>{{d.name}}</domain:name>
        <domain:authInfo><domain:pw>{{d.authInfo}}</domain:pw></domain:authInfo>
      </domain:transfer></transfer>
    expect: {declined: [2101, 2106, 2304]}
  # A server that transfers at once has nothing left to approve.
  - setup: true
    send: |
      <transfer op="approve"><domain:transfer>
        <domain:name>{{d.name}}</domain:name>
        <domain:authInfo><domain:pw>{{d.authInfo}}</domain:pw></domain:authInfo>
      </domain:transfer></transfer>
    expect: {code: [1000, 2301, 2201, 2202], declined: [1001, 2102]}
  - {info: d, as: b, setup: true, expect: {xpath: {//domain:clID: "{{b.id}}"}}}
  - {info: first, as: b, expect: {xpath: {//host:clID: "{{b.id}}", //host:addr: "{{ip first.addr}}"}}}
  - {info: second, as: b, expect: {xpath: {//host:clID: "{{b.id}}"}}}
  - send: <info><host:info><host:name>{{other.child.name}}</host:name></host:info></info>
    expect: {xpath: {//host:clID: "{{a.id}}"}}

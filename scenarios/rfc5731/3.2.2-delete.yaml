id: rfc5731.delete.basic
title: A delete removes the domain and returns no data
covers: [rfc5731-3.2.2-delete, rfc5731-3.2.2-no-data]
given: {other: shared-domain, d: domain}
steps:
  - send: <delete><domain:delete><domain:name>{{d.name}}</domain:name></domain:delete></delete>
    pending: keep
    expect: {code: [1000, 1001], xpath: {//resData: "{{absent}}"}, gone: d, unchanged: other}
---
id: rfc5731.delete.code-tells-outcome
title: A delete that leaves the domain in pendingDelete is answered 1001
covers: [rfc5731-3.2-pending-code]
given: {d: domain}
steps:
  - send: <delete><domain:delete><domain:name>{{d.name}}</domain:name></domain:delete></delete>
    pending: keep
    expect:
      either:
        - {code: 1000, absent: d}
        - {code: 1001, gone: d}
---
id: rfc5731.delete.unknown
title: A delete of a domain that does not exist gets 2303
covers: [rfc5731-3.2.2-error]
given: {f: free-domain}
steps:
  - send: <delete><domain:delete><domain:name>{{f.name}}</domain:name></domain:delete></delete>
    expect: {code: 2303, absent: f}
---
id: rfc5731.delete.twice
title: A second delete is refused, or changes nothing while the first is pending
covers: [rfc5731-3.2.2-error]
given: {d: domain}
steps:
  - send: <delete><domain:delete><domain:name>{{d.name}}</domain:name></domain:delete></delete>
    pending: keep
    setup: true
  - send: <delete><domain:delete><domain:name>{{d.name}}</domain:name></domain:delete></delete>
    pending: keep
    expect:
      either:
        - {refused: [2303, 2304], gone: d}
        # Commands are idempotent (RFC 5730, section 2), so one that is still pending may be accepted again.
        - code: 1001
          changed: {d: {xpath: {//domain:status/@s: "{{includes 'pendingDelete'}}"}}}
---
id: rfc5731.delete.subordinate-host
title: A domain with a subordinate host is not deleted until the host is
covers: [rfc5731-3.2.2-subordinate-hosts, rfc5731-3.2.2-association-code]
needs: [hosts:objects]
given: {d: domain, h: {kind: host, under: "{{d.name}}"}}
steps:
  - send: <delete><domain:delete><domain:name>{{d.name}}</domain:name></domain:delete></delete>
    pending: keep
    expect: {code: 2305, unchanged: [d, h]}
  - send: <delete><host:delete><host:name>{{h.name}}</host:name></host:delete></delete>
    setup: true
  - send: <delete><domain:delete><domain:name>{{d.name}}</domain:name></domain:delete></delete>
    pending: keep
    expect: {gone: d}
---
id: rfc5731.delete.leaves-no-orphan
title: A delete never leaves a subordinate host without its domain
covers: [rfc5731-1.1-subordination]
needs: [hosts:objects]
given: {d: domain, h: {kind: host, under: "{{d.name}}"}}
steps:
  - send: <delete><domain:delete><domain:name>{{d.name}}</domain:name></domain:delete></delete>
    expect:
      either:
        - {refused: any, unchanged: [d, h]}
        - {code: [1000, 1001], absent: d, gone: h}
        - code: [1000, 1001]
          changed: {d: {only: [status, exDate, rgp:infData], xpath: {//domain:status/@s: "{{includes 'pendingDelete'}}"}}}
---
id: rfc5731.delete.releases-host
title: A deleted domain's name server stays, and is no longer linked
covers: [rfc5731-3.2.2-delete]
needs: [hosts:objects, name-servers:3]
given: {h: host, d: {kind: domain, name_servers: 2}}
steps:
  - setup: true
    send: |
      <update><domain:update>
        <domain:name>{{d.name}}</domain:name>
        <domain:add><domain:ns>{{h.ref}}</domain:ns></domain:add>
      </domain:update></update>
  - send: <delete><domain:delete><domain:name>{{d.name}}</domain:name></domain:delete></delete>
  - info: d
    premise: the deleted domain is kept for a while
    expect: {code: 2303}
  - info: h
    wait: true
    expect: {xpath: {//host:status/@s: "{{excludes 'linked'}}"}}
---
id: rfc5731.delete.releases-contact
title: A deleted domain's registrant stays, and is no longer linked
covers: [rfc5731-3.2.2-delete]
needs: [domain-contacts:registrant]
given: {c: contact, d: domain}
steps:
  - setup: true
    send: |
      <update><domain:update>
        <domain:name>{{d.name}}</domain:name>
        <domain:chg><domain:registrant>{{c.id}}</domain:registrant></domain:chg>
      </domain:update></update>
    expect: {declined: [2102, 2306, 2308]}
  - send: <delete><domain:delete><domain:name>{{d.name}}</domain:name></domain:delete></delete>
  - info: d
    premise: the deleted domain is kept for a while
    expect: {code: 2303}
  - info: c
    wait: true
    expect: {xpath: {//contact:status/@s: "{{excludes 'linked'}}"}}
---
id: rfc5731.delete.create-again
title: A name created again after a delete is a new object
covers: [rfc5731-3.2.2-delete, rfc5731-3.1.2-info-data]
given: {d: {kind: domain-with-status, status: clientHold}}
let: {first: "{{d.roid}}"}
steps:
  - send: <delete><domain:delete><domain:name>{{d.name}}</domain:name></domain:delete></delete>
    expect: {declined: [2304]}
  - send: <check><domain:check><domain:name>{{d.name}}</domain:name></domain:check></check>
    premise: a deleted name is withheld for a while
    expect: {xpath: {//domain:name/@avail: "{{true}}"}}
  - send: "{{d.create}}"
  - info: d
    expect: {xpath: {//domain:roid: "{{not first}}", //domain:status/@s: "{{excludes 'clientHold'}}"}}

# An external name server under either host model: a host object, or only a name.
fixture: name-server
given: {it: new-host}
steps:
  - when: [hosts:objects]
    send: "{{it.create}}"
---
# The cases link one shared-contact-to-link to their domains. No case reads it.
fixture: contact-to-link
given: {it: contact}
---
# given: {d: {kind: domain-with-status, status: clientHold}}
fixture: domain-with-status
given: {it: {kind: domain, for: status}}
steps:
  - send: |
      <update><domain:update>
        <domain:name>{{it.name}}</domain:name>
        <domain:add><domain:status s="{{with.status}}"/></domain:add>
      </domain:update></update>
    expect: {declined: [2102, 2306]}
---
# Delegated to two external name servers, with the subordinate host object d.child.
fixture: domain-with-host
given:
  it: {kind: domain, name_servers: 2}
  child: {kind: host, under: "{{it.name}}"}
---
# With d.owner, a contact of the case's own, as its registrant.
fixture: domain-with-registrant
given: {owner: contact, it: domain}
steps:
  - send: |
      <update><domain:update>
        <domain:name>{{it.name}}</domain:name>
        <domain:chg><domain:registrant>{{owner.id}}</domain:registrant></domain:chg>
      </domain:update></update>
    expect: {declined: [2102, 2306, 2308]}
---
# Sponsored by a and requested by b. A server that transfers at once skips the case.
fixture: domain-in-transfer
given:
  it: {kind: domain, for: transfer}
steps:
  - as: b
    send: |
      <transfer op="request"><domain:transfer>
        <domain:name>{{it.name}}</domain:name>
        <domain:authInfo><domain:pw>{{it.authInfo}}</domain:pw></domain:authInfo>
      </domain:transfer></transfer>
    expect: {declined: [2101, 2106, 2304]}
  - info: it
    premise: the server transfers at once
    expect: {xpath: {//domain:clID: "{{a.id}}"}}

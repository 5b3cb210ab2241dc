# Domains are billed, so the cases put their subordinate hosts under one
# shared-host-parent, which no other case reads.
fixture: host-parent
given: {it: domain}
---
# A subordinate host with the one IPv4 address {{h.addr}}.
fixture: host-with-glue
given:
  parent: shared-host-parent
  it: {kind: host, under: "{{parent.name}}"}
---
# The same, for a case that begins by changing its statuses.
fixture: host-for-status
given:
  parent: shared-host-parent
  it: {kind: host, under: "{{parent.name}}", for: status}
---
# given: {h: {kind: host-with-status, status: clientDeleteProhibited}}
fixture: host-with-status
given: {it: host-for-status}
steps:
  - send: |
      <update><host:update>
        <host:name>{{it.name}}</host:name>
        <host:add><host:status s="{{with.status}}"/></host:add>
      </host:update></update>
    expect: {declined: [2102, 2306, 2308]}
---
# An external host that is a name server of {{h.user.name}}.
fixture: host-in-use
given: {it: host, user: domain}
steps:
  - send: |
      <update><domain:update>
        <domain:name>{{user.name}}</domain:name>
        <domain:add><domain:ns>{{it.ref}}</domain:ns></domain:add>
      </domain:update></update>
    expect: {declined: [2306, 2308]}
---
# A subordinate host whose parent the second registrar has asked for. The parent
# is always new, since an approval would give a prepared domain away.
fixture: host-with-parent-in-transfer
needs: [transfer-new]
given:
  parent: {kind: domain, for: transfer}
  it: {kind: host, under: "{{parent.name}}"}
steps:
  - as: b
    send: |
      <transfer op="request"><domain:transfer>
        <domain:name>{{parent.name}}</domain:name>
        <domain:authInfo><domain:pw>{{parent.authInfo}}</domain:pw></domain:authInfo>
      </domain:transfer></transfer>
    premise: the case needs a transfer that stays pending
    expect:
      xpath: {//domain:trStatus: pending}

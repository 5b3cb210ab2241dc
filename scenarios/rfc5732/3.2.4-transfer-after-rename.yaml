id: rfc5732.transfer.renamed-host-stays
title: A host renamed to under another domain stays when its old domain is transferred
covers: [rfc5732-1.1-relationship, rfc5732-3.2.4-with-domain]
needs: [transfer-new]
given:
  first: {kind: domain, for: transfer}
  second: domain
  old: {kind: host, under: "{{first.name}}"}
  h: {kind: new-host, under: "{{second.name}}"}
steps:
  - send: |
      <update><host:update>
        <host:name>{{old.name}}</host:name>
        <host:chg><host:name>{{h.name}}</host:name></host:chg>
      </host:update></update>
    setup: true
    expect: {declined: [2102, 2304, 2305, 2306, 2308]}
  - info: h
    premise: the server does not rename the host
  - as: b
    send: |
      <transfer op="request"><domain:transfer>
        <domain:name>{{first.name}}</domain:name>
        <domain:authInfo><domain:pw>{{first.authInfo}}</domain:pw></domain:authInfo>
      </domain:transfer></transfer>
    premise: the case needs a transfer that stays pending
    expect: {xpath: {//domain:trStatus: pending}}
  - send: |
      <transfer op="approve"><domain:transfer>
        <domain:name>{{first.name}}</domain:name>
        <domain:authInfo><domain:pw>{{first.authInfo}}</domain:pw></domain:authInfo>
      </domain:transfer></transfer>
    expect: {answered: true, declined: [1001, 2101, 2102, 2306], unchanged: h}
  - info: first
    as: b
    setup: true
    expect: {xpath: {//domain:clID: "{{b.id}}"}}
  - info: h
    expect: {xpath: {//host:clID: "{{a.id}}", //host:trDate: "{{absent}}"}}

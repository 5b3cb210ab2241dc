# A server in transition has both interfaces, so taking the other one only warns.
id: rfc5910.interface.other
title: A server that takes {{row.ours}} data answers {{row.name}} data with 2306
covers: [rfc5910-4-one-interface]
needs: ["dnssec:{{row.ours}}"]
given: {d: signed-domain}
table:
  - {name: key, ours: ds, record: "{{dnssec.key d.name 3}}"}
  - {name: ds, ours: key, record: "{{dnssec.ds d.name 3}}"}
steps:
  - send: |
      <update><domain:update><domain:name>{{d.name}}</domain:name></domain:update></update>
      <extension><secDNS:update>
        <secDNS:rem><secDNS:all>true</secDNS:all></secDNS:rem>
        <secDNS:add>{{xml row.record}}</secDNS:add>
      </secDNS:update></extension>
    expect:
      either:
        - {code: 2306, unchanged: d}
        - {code: [1000, 1001], changed: {d: {only: secDNS:infData, xpath: ["count(//secDNS:dsData | //secDNS:infData/secDNS:keyData) = 1"]}}}
      should: {code: 2306}
---
id: rfc5910.interface.mixed
title: A create with both DS data and key data is refused
covers: [rfc5910-4-no-mixing]
given: {n: {kind: new-domain, name_servers: 2}}
steps:
  - send: |
      {{n.create}}
      <extension><secDNS:create>{{dnssec.ds n.name 1}}{{dnssec.key n.name 2}}</secDNS:create></extension>
    expect: {refused: [2001, 2005, 2306], absent: n}
---
id: rfc5910.interface.ds-with-key
title: DS data may come with its key, which is shown as given or not at all
covers: [rfc5910-4.1-key-with-ds, rfc5910-5.1.2-as-given]
needs: [dnssec:ds]
given: {n: {kind: new-domain, name_servers: 2}}
steps:
  - send: |
      {{n.create}}
      <extension><secDNS:create><secDNS:dsData>
        <secDNS:keyTag>{{dnssec.tag n.name 1}}</secDNS:keyTag>
        <secDNS:alg>13</secDNS:alg>
        <secDNS:digestType>2</secDNS:digestType>
        <secDNS:digest>{{dnssec.digest n.name 1}}</secDNS:digest>
        {{dnssec.key n.name 1}}
      </secDNS:dsData></secDNS:create></extension>
    expect: {declined: [2102, 2306, 2308]}
  - info: n
    premise: the server does not show DNSSEC data in info
    expect: {xpath: [//secDNS:infData]}
  - info: n
    expect:
      golden: rfc5910/ds.xml
      xpath: ["not(//secDNS:pubKey[translate(normalize-space(.), ' ', '') != {{dnssec.public n.name 1}}])"]

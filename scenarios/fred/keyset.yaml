id: fred.keyset.info
title: Info shows a keyset as it was made
covers: [fred-info-answer]
given: {o: keyset}
steps:
  - info: o
    expect:
      code: 1000
      golden: fred/keyset-info.xml
      xpath: {count(//keyset:dnskey): "1"}
---
id: fred.keyset.create.bad-key
title: A keyset with {{row.what}} is not created
covers: [fred-keyset-members]
given: {n: new-keyset, other: new-keyset}
table:
  - {name: flags, what: key flags of 255, flags: 255, protocol: 3, key: "{{other.pubKey}}"}
  - {name: protocol, what: a key of protocol 2, flags: 257, protocol: 2, key: "{{other.pubKey}}"}
  - {name: not-base64, what: a key that is not base64, flags: 257, protocol: 3, key: "no key!"}
  - {name: twice, what: the same key twice, flags: 257, protocol: 3, key: "{{n.pubKey}}"}
steps:
  - send: |
      <create><keyset:create>
        <keyset:id>{{n.id}}</keyset:id>{{n.dnskey}}
        <keyset:dnskey>
          <keyset:flags>{{row.flags}}</keyset:flags><keyset:protocol>{{row.protocol}}</keyset:protocol>
          <keyset:alg>{{n.alg}}</keyset:alg><keyset:pubKey>{{row.key}}</keyset:pubKey>
        </keyset:dnskey>
        <keyset:tech>{{n.tech}}</keyset:tech>
      </keyset:create></create>
    expect: {refused: [2306, 2001, 2004, 2005], absent: n}
---
id: fred.keyset.create.refused
title: A keyset with {{row.what}} is not created
covers: [fred-keyset-members, fred-create-references]
given: {n: new-keyset, nobody: free-contact}
table:
  - {name: no-key, what: no key, content: "<keyset:tech>{{n.tech}}</keyset:tech>"}
  - {name: no-tech, what: no technical contact, content: "{{n.dnskey}}"}
  - {name: tech-unknown, what: an unknown technical contact, content: "{{n.dnskey}}<keyset:tech>{{nobody.id}}</keyset:tech>"}
steps:
  - send: <create><keyset:create><keyset:id>{{n.id}}</keyset:id>{{xml row.content}}</keyset:create></create>
    expect: {refused: [2306, 2001, 2003, 2005, 2303], absent: n}
---
id: fred.keyset.most
title: A keyset takes ten keys and no more
covers: [fred-keyset-members]
given: {o: keyset, other: new-keyset}
steps:
  - send: |
      <update><keyset:update>
        <keyset:id>{{o.id}}</keyset:id>
        <keyset:add>{{range 9}}<keyset:dnskey>
          <keyset:flags>256</keyset:flags><keyset:protocol>3</keyset:protocol>
          <keyset:alg>{{o.alg}}</keyset:alg><keyset:pubKey>{{base64 (pad (unique) 32)}}</keyset:pubKey>
        </keyset:dnskey>{{end}}</keyset:add>
      </keyset:update></update>
    expect:
      code: 1000
      changed:
        o: {only: dnskey, xpath: {count(//keyset:dnskey): "10", "count(//keyset:flags[. = 256])": "9"}}
  - send: <update><keyset:update><keyset:id>{{o.id}}</keyset:id><keyset:add>{{other.dnskey}}</keyset:add></keyset:update></update>
    expect: {refused: [2306, 2004], unchanged: o}
---
id: fred.keyset.update
title: One update rolls a keyset's key over and changes its contact
covers: [fred-update-answer]
given: {c: contact, o: keyset, next: new-keyset}
steps:
  - send: |
      <update><keyset:update>
        <keyset:id>{{o.id}}</keyset:id>
        <keyset:add>{{next.dnskey}}<keyset:tech>{{c.id}}</keyset:tech></keyset:add>
        <keyset:rem>{{o.dnskey}}<keyset:tech>{{o.tech}}</keyset:tech></keyset:rem>
      </keyset:update></update>
    expect:
      code: 1000
      golden: fred/plain.xml
      changed:
        o:
          only: [dnskey, tech]
          xpath: {//keyset:pubKey: "{{set next.pubKey}}", //keyset:tech: "{{set c.id}}"}
---
id: fred.keyset.update.refused
title: An update of a keyset that {{row.what}} changes nothing
covers: [fred-keyset-members, fred-update-answer]
given: {o: keyset, other: new-keyset}
table:
  - {name: key-present, what: adds a key that is there, change: "<keyset:add>{{o.dnskey}}</keyset:add>"}
  - {name: key-absent, what: removes a key that is not there, change: "<keyset:rem>{{other.dnskey}}</keyset:rem>"}
  - {name: last-key, what: removes the last key, change: "<keyset:rem>{{o.dnskey}}</keyset:rem>"}
  - {name: last-tech, what: removes the last contact, change: "<keyset:rem><keyset:tech>{{o.tech}}</keyset:tech></keyset:rem>"}
steps:
  - send: <update><keyset:update><keyset:id>{{o.id}}</keyset:id>{{xml row.change}}</keyset:update></update>
    expect: {refused: [2306, 2005], unchanged: o}

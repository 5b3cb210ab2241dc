id: rst.epp-16.ds
title: DS data of algorithm 16 can be added, and removed once but not twice
covers: [rst-16-dnssec]
needs: [offers:secDNS, "dnssec:ds"]
given: {d: {kind: domain, name_servers: 2}}
let: {sound: E858DF70FA176A6D058C3D50517D71BE5935E723D82769CD0F7EBE882A161DA5}
steps:
  - send: |
      <update><domain:update>
        <domain:name>{{d.name}}</domain:name>
      </domain:update></update>
      <extension><secDNS:update><secDNS:add><secDNS:dsData>
        <secDNS:keyTag>41207</secDNS:keyTag><secDNS:alg>16</secDNS:alg>
        <secDNS:digestType>2</secDNS:digestType><secDNS:digest>{{sound}}</secDNS:digest>
      </secDNS:dsData></secDNS:add></secDNS:update></extension>
    expect:
      changed:
        d:
          only: secDNS:infData
          xpath:
            //secDNS:dsData/secDNS:keyTag: "{{set (number 41207)}}"
            //secDNS:dsData/secDNS:alg: "{{number 16}}"
            //secDNS:dsData/secDNS:digestType: "{{number 2}}"
            //secDNS:dsData/secDNS:digest: "{{nocase sound}}"
  - send: &remove |
      <update><domain:update>
        <domain:name>{{d.name}}</domain:name>
      </domain:update></update>
      <extension><secDNS:update><secDNS:rem><secDNS:dsData>
        <secDNS:keyTag>41207</secDNS:keyTag><secDNS:alg>16</secDNS:alg>
        <secDNS:digestType>2</secDNS:digestType><secDNS:digest>{{sound}}</secDNS:digest>
      </secDNS:dsData></secDNS:rem></secDNS:update></extension>
    expect:
      changed: {d: {only: secDNS:infData, xpath: {//secDNS:dsData: "{{absent}}"}}}
  - send: *remove
    expect: {refused: any, unchanged: d}
---
id: rst.epp-16.bad-ds
title: An update cannot add DS data with {{row.what}}
covers: [rst-16-dnssec]
needs: [offers:secDNS, "dnssec:ds"]
given: {d: {kind: shared-domain, name_servers: 2}}
let: {sound: E858DF70FA176A6D058C3D50517D71BE5935E723D82769CD0F7EBE882A161DA5}
table:
  - {name: key-tag-empty, what: an empty key tag, tag: "", alg: 16, type: 2, digest: "{{sound}}"}
  - {name: algorithm-empty, what: an empty algorithm, tag: 41207, alg: "", type: 2, digest: "{{sound}}"}
  - {name: algorithm-negative, what: a negative algorithm, tag: 41207, alg: -1, type: 2, digest: "{{sound}}"}
  - {name: algorithm-letter, what: a letter as algorithm, tag: 41207, alg: "k", type: 2, digest: "{{sound}}"}
  - {name: algorithm-123, what: the algorithm 123, tag: 41207, alg: 123, type: 2, digest: "{{sound}}"}
  - {name: digest-type-empty, what: an empty digest type, tag: 41207, alg: 16, type: "", digest: "{{sound}}"}
  - {name: digest-type-negative, what: a negative digest type, tag: 41207, alg: 16, type: -1, digest: "{{sound}}"}
  - {name: digest-type-letter, what: a letter as digest type, tag: 41207, alg: 16, type: "k", digest: "{{sound}}"}
  - {name: digest-type-255, what: the digest type 255, tag: 41207, alg: 16, type: 255, digest: "{{sound}}"}
  - {name: digest-empty, what: an empty digest, tag: 41207, alg: 16, type: 2, digest: ""}
steps:
  - send: |
      <update><domain:update>
        <domain:name>{{d.name}}</domain:name>
      </domain:update></update>
      <extension><secDNS:update><secDNS:add><secDNS:dsData>
        <secDNS:keyTag>{{row.tag}}</secDNS:keyTag><secDNS:alg>{{row.alg}}</secDNS:alg>
        <secDNS:digestType>{{row.type}}</secDNS:digestType><secDNS:digest>{{row.digest}}</secDNS:digest>
      </secDNS:dsData></secDNS:add></secDNS:update></extension>
    expect: {refused: any, unchanged: d}
---
id: rst.epp-16.bad-key
title: An update cannot add key data with {{row.what}}
covers: [rst-16-dnssec]
needs: [offers:secDNS, "dnssec:key"]
given: {d: {kind: shared-domain, name_servers: 2}}
let: {sound: 3nwCyv2F7OUz4NeT/CFJCQZ9zCvnK0B+7WB7XYZBSN8vkvzVIxjvCiFM4EkihqSArqyqHAOa9ucA}
table:
  - {name: flags-empty, what: empty flags, flags: "", protocol: 3, alg: 16, key: "{{sound}}"}
  - {name: flags-negative, what: negative flags, flags: -1, protocol: 3, alg: 16, key: "{{sound}}"}
  - {name: flags-letter, what: a letter as flags, flags: "k", protocol: 3, alg: 16, key: "{{sound}}"}
  - {name: flags-1, what: the flags 1, flags: 1, protocol: 3, alg: 16, key: "{{sound}}"}
  - {name: flags-256, what: the flags 256, flags: 256, protocol: 3, alg: 16, key: "{{sound}}"}
  - {name: protocol-empty, what: an empty protocol, flags: 257, protocol: "", alg: 16, key: "{{sound}}"}
  - {name: protocol-negative, what: a negative protocol, flags: 257, protocol: -1, alg: 16, key: "{{sound}}"}
  - {name: protocol-letter, what: a letter as protocol, flags: 257, protocol: "k", alg: 16, key: "{{sound}}"}
  - {name: protocol-1, what: the protocol 1, flags: 257, protocol: 1, alg: 16, key: "{{sound}}"}
  - {name: protocol-256, what: the protocol 256, flags: 257, protocol: 256, alg: 16, key: "{{sound}}"}
  - {name: algorithm-empty, what: an empty algorithm, flags: 257, protocol: 3, alg: "", key: "{{sound}}"}
  - {name: algorithm-negative, what: a negative algorithm, flags: 257, protocol: 3, alg: -1, key: "{{sound}}"}
  - {name: algorithm-letter, what: a letter as algorithm, flags: 257, protocol: 3, alg: "k", key: "{{sound}}"}
  - {name: algorithm-123, what: the algorithm 123, flags: 257, protocol: 3, alg: 123, key: "{{sound}}"}
  - {name: key-empty, what: an empty key, flags: 257, protocol: 3, alg: 16, key: ""}
  - {name: key-not-base64, what: a key that is not base64, flags: 257, protocol: 3, alg: 16, key: "not base64!"}
steps:
  - send: |
      <update><domain:update>
        <domain:name>{{d.name}}</domain:name>
      </domain:update></update>
      <extension><secDNS:update><secDNS:add><secDNS:keyData>
        <secDNS:flags>{{row.flags}}</secDNS:flags><secDNS:protocol>{{row.protocol}}</secDNS:protocol>
        <secDNS:alg>{{row.alg}}</secDNS:alg><secDNS:pubKey>{{row.key}}</secDNS:pubKey>
      </secDNS:keyData></secDNS:add></secDNS:update></extension>
    expect: {refused: any, unchanged: d}
---
id: rst.epp-16.absent-key
title: An update cannot remove a key that the domain lacks
covers: [rst-16-dnssec]
needs: [offers:secDNS, "dnssec:key"]
given: {d: {kind: shared-domain, name_servers: 2}}
let: {sound: 3nwCyv2F7OUz4NeT/CFJCQZ9zCvnK0B+7WB7XYZBSN8vkvzVIxjvCiFM4EkihqSArqyqHAOa9ucA}
steps:
  - send: |
      <update><domain:update>
        <domain:name>{{d.name}}</domain:name>
      </domain:update></update>
      <extension><secDNS:update><secDNS:rem><secDNS:keyData>
        <secDNS:flags>257</secDNS:flags><secDNS:protocol>3</secDNS:protocol>
        <secDNS:alg>16</secDNS:alg><secDNS:pubKey>{{sound}}</secDNS:pubKey>
      </secDNS:keyData></secDNS:rem></secDNS:update></extension>
    expect: {refused: any, unchanged: d}

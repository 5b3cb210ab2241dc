id: rst.epp-14.ds
title: A create takes DS data of algorithm 16, Ed448
covers: [rst-14-dnssec]
needs: [offers:secDNS, "dnssec:ds"]
given: {n: {kind: new-domain, name_servers: 2}}
let: {sound: E858DF70FA176A6D058C3D50517D71BE5935E723D82769CD0F7EBE882A161DA5}
steps:
  - send: |
      <create><domain:create>
        <domain:name>{{n.name}}</domain:name>
        <domain:period unit="y">{{policy.periods.min}}</domain:period>
        {{n.ns}}{{n.contacts}}{{n.auth}}
      </domain:create></create>
      <extension><secDNS:create><secDNS:dsData>
        <secDNS:keyTag>41207</secDNS:keyTag><secDNS:alg>16</secDNS:alg>
        <secDNS:digestType>2</secDNS:digestType><secDNS:digest>{{sound}}</secDNS:digest>
      </secDNS:dsData></secDNS:create></extension>
    expect:
      changed:
        n:
          xpath:
            //secDNS:dsData/secDNS:keyTag: "{{set (number 41207)}}"
            //secDNS:dsData/secDNS:alg: "{{number 16}}"
            //secDNS:dsData/secDNS:digestType: "{{number 2}}"
            //secDNS:dsData/secDNS:digest: "{{nocase sound}}"
---
id: rst.epp-14.bad-ds
title: A create whose DS data has {{row.what}} is refused
covers: [rst-14-dnssec]
needs: [offers:secDNS, "dnssec:ds"]
given: {n: {kind: new-domain, name_servers: 2}}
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
      <create><domain:create>
        <domain:name>{{n.name}}</domain:name>
        <domain:period unit="y">{{policy.periods.min}}</domain:period>
        {{n.ns}}{{n.contacts}}{{n.auth}}
      </domain:create></create>
      <extension><secDNS:create><secDNS:dsData>
        <secDNS:keyTag>{{row.tag}}</secDNS:keyTag><secDNS:alg>{{row.alg}}</secDNS:alg>
        <secDNS:digestType>{{row.type}}</secDNS:digestType><secDNS:digest>{{row.digest}}</secDNS:digest>
      </secDNS:dsData></secDNS:create></extension>
    expect: {refused: any, absent: n}
---
id: rst.epp-14.key
title: A create takes a key of algorithm 16, Ed448
covers: [rst-14-dnssec]
needs: [offers:secDNS, "dnssec:key"]
given: {n: {kind: new-domain, name_servers: 2}}
let: {sound: 3nwCyv2F7OUz4NeT/CFJCQZ9zCvnK0B+7WB7XYZBSN8vkvzVIxjvCiFM4EkihqSArqyqHAOa9ucA}
steps:
  - send: |
      <create><domain:create>
        <domain:name>{{n.name}}</domain:name>
        <domain:period unit="y">{{policy.periods.min}}</domain:period>
        {{n.ns}}{{n.contacts}}{{n.auth}}
      </domain:create></create>
      <extension><secDNS:create><secDNS:keyData>
        <secDNS:flags>257</secDNS:flags><secDNS:protocol>3</secDNS:protocol>
        <secDNS:alg>16</secDNS:alg><secDNS:pubKey>{{sound}}</secDNS:pubKey>
      </secDNS:keyData></secDNS:create></extension>
    expect:
      changed:
        n:
          xpath:
            //secDNS:infData/secDNS:keyData/secDNS:flags: "{{set (number 257)}}"
            //secDNS:infData/secDNS:keyData/secDNS:protocol: "{{number 3}}"
            //secDNS:infData/secDNS:keyData/secDNS:alg: "{{number 16}}"
            "translate(normalize-space(//secDNS:pubKey), ' ', '')": "{{sound}}"
---
id: rst.epp-14.bad-key
title: A create whose key data has {{row.what}} is refused
covers: [rst-14-dnssec]
needs: [offers:secDNS, "dnssec:key"]
given: {n: {kind: new-domain, name_servers: 2}}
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
      <create><domain:create>
        <domain:name>{{n.name}}</domain:name>
        <domain:period unit="y">{{policy.periods.min}}</domain:period>
        {{n.ns}}{{n.contacts}}{{n.auth}}
      </domain:create></create>
      <extension><secDNS:create><secDNS:keyData>
        <secDNS:flags>{{row.flags}}</secDNS:flags><secDNS:protocol>{{row.protocol}}</secDNS:protocol>
        <secDNS:alg>{{row.alg}}</secDNS:alg><secDNS:pubKey>{{row.key}}</secDNS:pubKey>
      </secDNS:keyData></secDNS:create></extension>
    expect: {refused: any, absent: n}

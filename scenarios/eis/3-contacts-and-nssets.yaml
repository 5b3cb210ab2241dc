id: eis.contact.create.refused
title: A contact with {{row.what}} is not created
covers: [eis-3.2-create]
given: {n: new-contact}
table:
  - {name: no-voice, what: no telephone number, email: &email "<contact:email>{{n.email}}</contact:email>", ident: &ident '<contact:ident type="op">{{n.ident}}</contact:ident>'}
  - {name: bad-voice, what: a number without a country code, voice: <contact:voice>7000000</contact:voice>, email: *email, ident: *ident}
  - {name: no-email, what: no email address, voice: &voice "<contact:voice>{{n.voice}}</contact:voice>", ident: *ident}
  - {name: no-ident, what: no ident, voice: *voice, email: *email}
steps:
  - send: |
      <create><contact:create>
        <contact:id>{{n.id}}</contact:id>{{n.postal}}{{xml row.voice}}{{xml row.email}}{{xml row.ident}}
      </contact:create></create>
    expect: {refused: any, absent: n}
---
id: eis.contact.update
title: An update changes a contact's address, number and ident
covers: [eis-3.6-update]
given: {c: contact}
steps:
  - send: |
      <update><contact:update>
        <contact:id>{{c.id}}</contact:id>
        <contact:chg>
          <contact:postalInfo><contact:addr>
            <contact:street>Mõisa tee 3</contact:street><contact:city>Võru</contact:city>
            <contact:pc>65605</contact:pc><contact:cc>EE</contact:cc>
          </contact:addr></contact:postalInfo>
          <contact:voice>+372.7000009</contact:voice>
          <contact:ident type="op">19902020007</contact:ident>
        </contact:chg>
      </contact:update></update>
    expect:
      code: 1000
      golden: fred/plain.xml
      changed:
        c:
          only: [postalInfo, voice, ident]
          xpath:
            //contact:name: "{{c.person}}"
            //contact:street: Mõisa tee 3
            //contact:city: Võru
            //contact:voice: "{{optional '+372.7000009'}}"
            //contact:ident: "{{optional '19902020007'}}"
---
id: eis.nsset.create.refused
title: An nsset with {{row.what}} is not created
covers: [eis-3.9-create]
given: {n: new-nsset, nobody: free-contact}
table:
  - {name: one-server, what: a single name server, content: "<nsset:ns><nsset:name>{{n.ns1}}</nsset:name></nsset:ns><nsset:tech>{{n.tech}}</nsset:tech>"}
  - {name: no-tech, what: no technical contact, content: "{{n.servers}}"}
  - {name: unknown-tech, what: an unknown technical contact, content: "{{n.servers}}<nsset:tech>{{nobody.id}}</nsset:tech>"}
steps:
  - send: <create><nsset:create><nsset:id>{{n.id}}</nsset:id>{{xml row.content}}</nsset:create></create>
    expect: {refused: any, absent: n}
---
id: eis.nsset.update
title: One update changes an nsset's hosts, contacts, authInfo and report level
covers: [eis-3.12-update]
given: {c: contact, o: nsset}
let: {host: "new.{{o.ns1}}", next: "{{secret}}"}
steps:
  - send: |
      <update><nsset:update>
        <nsset:id>{{o.id}}</nsset:id>
        <nsset:add><nsset:ns><nsset:name>{{host}}</nsset:name></nsset:ns><nsset:tech>{{c.id}}</nsset:tech></nsset:add>
        <nsset:rem><nsset:name>{{o.ns1}}</nsset:name><nsset:tech>{{o.tech}}</nsset:tech></nsset:rem>
        <nsset:chg><nsset:authInfo>{{next}}</nsset:authInfo><nsset:reportlevel>6</nsset:reportlevel></nsset:chg>
      </nsset:update></update>
    expect:
      code: 1000
      golden: fred/plain.xml
      changed:
        o:
          only: [ns, tech, authInfo, reportlevel]
          xpath:
            //nsset:name: "{{includes host o.ns2}}"
            "count(//nsset:name[. = {{o.ns1}}])": "0"
            //nsset:tech: "{{set c.id}}"
            //nsset:authInfo: "{{next}}"
            //nsset:reportlevel: "{{number 6}}"
---
id: eis.nsset.update.address
title: A host gets a new address by being removed and added in one update
covers: [eis-3.12-update]
given: {o: nsset}
let: {host: "ns.eppspec-{{unique}}.{{zone}}"}
steps:
  - send: |
      <update><nsset:update>
        <nsset:id>{{o.id}}</nsset:id>
        <nsset:add><nsset:ns><nsset:name>{{host}}</nsset:name><nsset:addr>{{ipv4 1}}</nsset:addr></nsset:ns></nsset:add>
      </nsset:update></update>
    premise: the server refuses the addresses of policy.glue; name networks there that it accepts
  - send: |
      <update><nsset:update>
        <nsset:id>{{o.id}}</nsset:id>
        <nsset:add><nsset:ns><nsset:name>{{host}}</nsset:name><nsset:addr>{{ipv4 2}}</nsset:addr></nsset:ns></nsset:add>
        <nsset:rem><nsset:name>{{host}}</nsset:name></nsset:rem>
      </nsset:update></update>
    expect:
      code: 1000
      golden: fred/plain.xml
      changed:
        o: {only: ns, xpath: {//nsset:addr: "{{set (ip (ipv4 2))}}"}}
---
id: eis.nsset.update.too-few-hosts
title: An update cannot leave an nsset with one name server
covers: [eis-3.9-create]
given: {o: nsset}
steps:
  - send: <update><nsset:update><nsset:id>{{o.id}}</nsset:id><nsset:rem><nsset:name>{{o.ns1}}</nsset:name></nsset:rem></nsset:update></update>
    expect: {refused: any, unchanged: o}

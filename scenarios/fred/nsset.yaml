id: fred.nsset.info
title: Info shows an nsset as it was made
covers: [fred-info-answer]
given: {o: nsset}
steps:
  - info: o
    expect:
      code: 1000
      golden: fred/nsset-info.xml
      xpath: {//nsset:addr: "{{absent}}"}
---
id: fred.nsset.create.most
title: An nsset takes ten name servers and the highest report level
covers: [fred-nsset-members]
needs: ["name-servers:10"]
given: {n: {kind: new-nsset, name_servers: 10}}
steps:
  - send: |
      <create><nsset:create>
        <nsset:id>{{n.id}}</nsset:id>{{n.servers}}
        <nsset:tech>{{n.tech}}</nsset:tech><nsset:reportlevel>10</nsset:reportlevel>
      </nsset:create></create>
    expect: {code: 1000, golden: fred/nsset-create.xml}
  - info: n
    expect:
      xpath:
        //nsset:ns/nsset:name: "{{set n.ns1 n.ns2 n.ns3 n.ns4 n.ns5 n.ns6 n.ns7 n.ns8 n.ns9 n.ns10}}"
        //nsset:reportlevel: "{{number 10}}"
  - send: |
      <update><nsset:update>
        <nsset:id>{{n.id}}</nsset:id>
        <nsset:add><nsset:ns><nsset:name>one-more.{{n.ns1}}</nsset:name></nsset:ns></nsset:add>
      </nsset:update></update>
    expect: {refused: [2306, 2004], unchanged: n}
---
id: fred.nsset.create.one-server
title: An nsset with a single name server is not created
covers: [fred-nsset-members]
needs: [name-servers-required]
given: {n: new-nsset}
steps:
  - send: |
      <create><nsset:create>
        <nsset:id>{{n.id}}</nsset:id>
        <nsset:ns><nsset:name>{{n.ns1}}</nsset:name></nsset:ns>
        <nsset:tech>{{n.tech}}</nsset:tech>
      </nsset:create></create>
    expect: {refused: [2306, 2001, 2003], absent: n}
---
id: fred.nsset.create.refused
title: An nsset with {{row.what}} is not created
covers: ["{{row.covers}}"]
given: {n: new-nsset, nobody: free-contact}
table:
  - {name: host-twice, what: the same host twice, host: "{{upper n.ns1}}", covers: fred-nsset-members}
  - {name: bad-host, what: a malformed host name, host: "a..{{n.ns1}}", covers: fred-nsset-members}
  - {name: level, what: report level 11, host: "x.{{n.ns1}}", rest: <nsset:reportlevel>11</nsset:reportlevel>, covers: fred-nsset-members}
  - {name: tech-unknown, what: an unknown technical contact, host: "x.{{n.ns1}}", rest: "<nsset:tech>{{nobody.id}}</nsset:tech>", covers: fred-create-references}
  - {name: tech-twice, what: the same technical contact twice, host: "x.{{n.ns1}}", rest: "<nsset:tech>{{n.tech}}</nsset:tech>", covers: fred-create-references}
  - {name: foreign-glue, what: an address for a host in another registry, host: "x.{{n.ns1}}", glue: "<nsset:addr>{{ipv4 1}}</nsset:addr>", covers: fred-nsset-glue}
  - {name: bad-glue, what: a malformed address, host: "ns.{{unique}}.{{zone}}", glue: <nsset:addr>300.1.2.3</nsset:addr>, covers: fred-nsset-glue}
  - {name: loopback-glue, what: a loopback address, host: "ns.{{unique}}.{{zone}}", glue: <nsset:addr>127.0.0.1</nsset:addr>, covers: fred-nsset-glue}
steps:
  - send: |
      <create><nsset:create>
        <nsset:id>{{n.id}}</nsset:id>{{n.servers}}
        <nsset:ns><nsset:name>{{row.host}}</nsset:name>{{xml row.glue}}</nsset:ns>
        <nsset:tech>{{n.tech}}</nsset:tech>{{xml row.rest}}
      </nsset:create></create>
    expect: {refused: [2306, 2001, 2004, 2005, 2303], golden: fred/refusal.xml, absent: n}
---
departure: FRED refuses only the networks that its operator has listed, and starts with none.
dialects: [fred]
cases: [fred.nsset.create.refused.loopback-glue]
expect: {code: 1000}
---
id: fred.nsset.update
title: One update changes an nsset's hosts, contacts and report level
covers: [fred-update-answer]
given: {c: contact, o: nsset}
let: {host: "new.{{o.ns1}}"}
steps:
  - send: |
      <update><nsset:update>
        <nsset:id>{{o.id}}</nsset:id>
        <nsset:add><nsset:ns><nsset:name>{{host}}</nsset:name></nsset:ns><nsset:tech>{{c.id}}</nsset:tech></nsset:add>
        <nsset:rem><nsset:name>{{o.ns1}}</nsset:name><nsset:tech>{{o.tech}}</nsset:tech></nsset:rem>
        <nsset:chg><nsset:reportlevel>0</nsset:reportlevel></nsset:chg>
      </nsset:update></update>
    expect:
      code: 1000
      golden: fred/plain.xml
      changed:
        o:
          only: [ns, tech, reportlevel]
          xpath:
            //nsset:name: "{{includes host o.ns2}}"
            "count(//nsset:name[. = {{o.ns1}}])": "0"
            //nsset:tech: "{{set c.id}}"
            //nsset:reportlevel: "{{number 0}}"
---
id: fred.nsset.glue
title: A host in the registry's zone keeps its addresses, and gets new ones by being removed and added
covers: [fred-nsset-glue, fred-update-answer]
given: {o: nsset}
let: {host: "ns.eppspec-{{unique}}.{{zone}}"}
steps:
  - send: |
      <update><nsset:update>
        <nsset:id>{{o.id}}</nsset:id>
        <nsset:add><nsset:ns>
          <nsset:name>{{host}}</nsset:name><nsset:addr>{{ipv4 1}}</nsset:addr><nsset:addr>{{ipv6 1}}</nsset:addr>
        </nsset:ns></nsset:add>
      </nsset:update></update>
    premise: the server refuses the addresses of policy.glue; name networks there that it accepts
  - info: o
    expect:
      xpath: {"//nsset:ns[nsset:name = {{host}}]/nsset:addr": "{{set (ip (ipv4 1)) (ip (ipv6 1))}}", count(//nsset:addr): "2"}
  - send: |
      <update><nsset:update>
        <nsset:id>{{o.id}}</nsset:id>
        <nsset:add><nsset:ns><nsset:name>{{host}}</nsset:name><nsset:addr>{{ipv4 2}}</nsset:addr></nsset:ns></nsset:add>
        <nsset:rem><nsset:name>{{host}}</nsset:name></nsset:rem>
      </nsset:update></update>
    expect:
      code: 1000
      changed:
        o: {only: ns, xpath: {//nsset:addr: "{{set (ip (ipv4 2))}}"}}
---
id: fred.nsset.update.refused
title: An update of an nsset that {{row.what}} changes nothing
covers: [fred-nsset-members, fred-update-answer]
needs: ["{{row.needs}}"]
given: {o: nsset}
table:
  - {name: host-present, what: adds a host that is there, change: "<nsset:add><nsset:ns><nsset:name>{{o.ns1}}</nsset:name></nsset:ns></nsset:add>"}
  - {name: host-absent, what: removes a host that is not there, change: "<nsset:rem><nsset:name>x.{{o.ns1}}</nsset:name></nsset:rem>"}
  - {name: too-few-hosts, what: leaves too few hosts, change: "<nsset:rem><nsset:name>{{o.ns1}}</nsset:name></nsset:rem>", needs: name-servers-required}
  - {name: tech-present, what: adds a contact that is there, change: "<nsset:add><nsset:tech>{{o.tech}}</nsset:tech></nsset:add>"}
  - {name: last-tech, what: removes the last contact, change: "<nsset:rem><nsset:tech>{{o.tech}}</nsset:tech></nsset:rem>"}
steps:
  - send: |
      <update><nsset:update>
        <nsset:id>{{o.id}}</nsset:id>{{xml row.change}}
        <nsset:chg><nsset:reportlevel>7</nsset:reportlevel></nsset:chg>
      </nsset:update></update>
    expect: {refused: [2306, 2005], unchanged: o}
---
id: fred.nsset.test
title: A test of an nsset is accepted, and its outcome comes as a message
covers: [fred-test-answer, fred-poll-message]
given: {o: nsset, f: free-domain}
steps:
  - send: |
      <extension><fred:extcommand><fred:test><nsset:test>
        <nsset:id>{{o.id}}</nsset:id><nsset:level>1</nsset:level><nsset:name>{{f.name}}</nsset:name>
      </nsset:test></fred:test></fred:extcommand></extension>
    expect: {code: 1000, golden: fred/plain.xml, unchanged: o}
  # The test can take longer than policy.pending.wait.
  - poll: o
    expect:
      code: 1301
      declined: [1300]
      golden: fred/message.xml
      xpath: {//msgQ/msg/nsset:testData/nsset:id: "{{o.id}}"}
---
id: fred.nsset.test.missing
title: An nsset that does not exist cannot be tested
covers: [fred-test-answer, fred-common-missing]
given: {f: free-nsset}
steps:
  - send: <extension><fred:extcommand><fred:test><nsset:test><nsset:id>{{f.id}}</nsset:id></nsset:test></fred:test></fred:extcommand></extension>
    expect: {code: 2303}

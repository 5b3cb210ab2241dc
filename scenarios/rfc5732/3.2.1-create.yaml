id: rfc5732.create.external
title: An external host is created, and info agrees with the answer
covers: [rfc5732-3.2.1-create, rfc5732-3.2.1-answer, rfc5732-1.1-external]
given: {h: new-host}
steps:
  - send: "{{h.create}}"
    # A server that wants an address is judged by rfc5732.address.not-needed.
    expect: {code: [1000, 1001], declined: [2003], golden: rfc5732/create.xml}
    capture: {created: //host:crDate}
  - info: h
    expect: {golden: rfc5732/info.xml}
  # A server may date a reviewed host from its approval.
  - info: h
    when: [not pending:create]
    expect:
      xpath: {//host:crDate: "{{at created}}"}
---
id: rfc5732.create.subordinate
title: A subordinate host is created with several addresses of both kinds
covers: [rfc5732-3.2.1-create, rfc5732-3.2.1-answer, rfc5732-3.1.2-answer]
given:
  parent: shared-host-parent
  h: {kind: new-host, under: "{{parent.name}}"}
steps:
  - send: |
      <create><host:create>
        <host:name>{{h.name}}</host:name>
        <host:addr ip="v4">{{ipv4 1}}</host:addr>
        <host:addr ip="v6">{{ipv6 1}}</host:addr>
        <host:addr ip="v4">{{ipv4 2}}</host:addr>
      </host:create></create>
    expect: {code: [1000, 1001], declined: [2102, 2306, 2308], golden: rfc5732/create.xml}
  - info: h
    expect:
      golden: rfc5732/info.xml
      xpath:
        "//host:addr[not(@ip='v6')]": "{{set (ipv4 1) (ipv4 2)}}"
        "//host:addr[@ip='v6']": "{{set (ip (ipv6 1))}}"
---
id: rfc5732.create.deep-subordinate
title: A host two labels below a domain belongs to that domain
covers: [rfc5732-3.2.1-create, rfc5732-3.2.1-parent]
given:
  parent: shared-host-parent
  h: {kind: new-host, under: "dns.{{parent.name}}"}
steps:
  - send: "{{h.create}}"
    expect: {declined: [2306, 2308]}
  - info: h
    expect:
      golden: rfc5732/info.xml
      xpath: {//host:addr: "{{set h.addr}}"}
---
id: rfc5732.create.no-parent
title: A host {{row.what}} cannot be created under a domain that is not registered
covers: [rfc5732-3.2.1-parent, rfc5732-1.1-relationship]
given:
  parent: free-domain
  h: {kind: new-host, under: "{{parent.name}}"}
table:
  - {name: with-address, what: with an address, addr: "<host:addr>{{ipv4 1}}</host:addr>"}
  # A server that mistakes the host for an external one would accept this.
  - {name: without-address, what: without an address, addr: ""}
steps:
  - send: <create><host:create><host:name>{{h.name}}</host:name>{{xml row.addr}}</host:create></create>
    expect: {refused: [2003, 2201, 2303, 2305, 2306, 2308], absent: h}
---
id: rfc5732.create.duplicate
title: A second create of a host draws 2302 and leaves its address alone
covers: [rfc5732-3.2.1-error]
given: {h: shared-host-with-glue}
steps:
  - send: <create><host:create><host:name>{{h.name}}</host:name><host:addr>{{ipv4 2}}</host:addr></host:create></create>
    expect: {code: 2302, unchanged: h}
---
id: rfc5732.create.one-bad-address
title: One bad address among good ones stops the whole create
covers: [rfc5732-3.2.1-error, rfc5732-2.5-ipv4]
given:
  parent: shared-host-parent
  h: {kind: new-host, under: "{{parent.name}}"}
steps:
  - send: |
      <create><host:create>
        <host:name>{{h.name}}</host:name>
        <host:addr>{{ipv4 1}}</host:addr>
        <host:addr>not.an.ip.address</host:addr>
      </host:create></create>
    expect: {refused: [2001, 2004, 2005, 2306], absent: h}

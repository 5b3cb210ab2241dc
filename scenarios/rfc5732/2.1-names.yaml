id: rfc5732.name.valid
title: A host name {{row.what}} is stored whole
covers: [rfc5732-2.1-valid-names]
given: {h: new-host}
table:
  - {name: leading-digit, what: that starts with a digit, host: "1st.{{h.name}}"}
  - {name: longest-label, what: with a label of 63 characters, host: "{{repeat 'n' 63}}.{{h.name}}"}
  - {name: longest, what: of 253 characters, host: "n{{cut (join (repeat 'nameserver.' 24) h.name) 252}}"}
  - {name: a-label, what: with an internationalized label in ASCII form, host: "xn--nmserver-0za.{{h.name}}"}
steps:
  - send: <create><host:create><host:name>{{row.host}}</host:name></host:create></create>
    expect: {declined: [2003, 2306, 2308]}
  - send: <info><host:info><host:name>{{row.host}}</host:name></host:info></info>
    expect:
      xpath: {//host:infData/host:name: "{{row.host}}"}
---
id: rfc5732.name.invalid
title: A host name {{row.what}} is refused
covers: [rfc5732-2.1-syntax, rfc5732-3.2.1-error]
given: {h: new-host}
table:
  - {name: leading-hyphen, what: that starts with a hyphen, host: "-ns.{{h.name}}"}
  - {name: trailing-hyphen, what: with a label that ends in a hyphen, host: "ns-.{{h.name}}"}
  - {name: empty-label, what: with two dots in a row, host: "ns..{{h.name}}"}
  - {name: underscore, what: with an underscore, host: "n_s.{{h.name}}"}
  - {name: space, what: with a space, host: "n s.{{h.name}}"}
  - {name: long-label, what: with a label of 64 characters, host: "{{repeat 'n' 64}}.{{h.name}}"}
  - {name: too-long, what: of 256 characters, host: "n{{cut (join (repeat 'nameserver.' 24) h.name) 255}}"}
steps:
  - send: <create><host:create><host:name>{{row.host}}</host:name></host:create></create>
    expect: {refused: [2001, 2004, 2005, 2306]}
  - send: <info><host:info><host:name>{{row.host}}</host:name></host:info></info>
    expect: {refused: any}
---
id: rfc5732.name.case-in-info
title: Info finds a host by its name in capitals
covers: [rfc5732-2.1-letter-case]
given: {h: shared-host}
steps:
  - send: <info><host:info><host:name>{{upper h.name}}</host:name></host:info></info>
    expect:
      declined: [2306]
      xpath: {//host:roid: "{{h.roid}}"}
---
id: rfc5732.name.case-in-check
title: A host's name in capitals is not available
covers: [rfc5732-2.1-letter-case, rfc5732-3.1.1-avail]
given: {h: shared-host}
steps:
  - send: <check><host:check><host:name>{{upper h.name}}</host:name></host:check></check>
    expect: {declined: [2306], golden: rfc5732/check-taken.xml}
---
id: rfc5732.name.case-in-create
title: A host cannot be created again in capitals
covers: [rfc5732-2.1-letter-case]
given: {h: shared-host}
steps:
  - send: <create><host:create><host:name>{{upper h.name}}</host:name></host:create></create>
    expect: {refused: [2302, 2306], unchanged: h}

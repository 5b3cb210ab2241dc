id: eis.domain.create.period
title: A domain with {{row.what}} is not created
covers: [eis-2-period, eis-2.1-required]
given: {n: new-domain}
table:
  - {name: two-years, what: a period of two years, period: '<domain:period unit="y">2</domain:period>'}
  - {name: months, what: a period of twelve months, period: '<domain:period unit="m">12</domain:period>'}
  - {name: none, what: no period}
steps:
  - send: <create><domain:create><domain:name>{{n.name}}</domain:name>{{xml row.period}}{{n.references}}</domain:create></create>
    expect: {refused: any, absent: n}
---
id: eis.domain.create.references
title: A domain with {{row.what}} is not created
covers: [eis-2.1-required]
given: {n: new-domain, nobody: free-contact, nothing: free-nsset}
table:
  - {name: no-nsset, what: no nsset, content: "<domain:registrant>{{n.registrant}}</domain:registrant><domain:admin>{{n.admin}}</domain:admin>"}
  - {name: no-registrant, what: no registrant, content: "<domain:nsset>{{n.nsset}}</domain:nsset><domain:admin>{{n.admin}}</domain:admin>"}
  - {name: no-admin, what: no admin, content: "<domain:nsset>{{n.nsset}}</domain:nsset><domain:registrant>{{n.registrant}}</domain:registrant>"}
  - {name: unknown-admin, what: an unknown admin, content: "{{n.references}}<domain:admin>{{nobody.id}}</domain:admin>"}
  - name: unknown-nsset
    what: an unknown nsset
    content: "<domain:nsset>{{nothing.id}}</domain:nsset><domain:registrant>{{n.registrant}}</domain:registrant><domain:admin>{{n.admin}}</domain:admin>"
  - name: unknown-registrant
    what: an unknown registrant
    content: "<domain:nsset>{{n.nsset}}</domain:nsset><domain:registrant>{{nobody.id}}</domain:registrant><domain:admin>{{n.admin}}</domain:admin>"
steps:
  - send: |
      <create><domain:create>
        <domain:name>{{n.name}}</domain:name><domain:period unit="y">1</domain:period>{{xml row.content}}
      </domain:create></create>
    expect: {refused: any, absent: n}
---
id: eis.domain.create.name
title: A name with {{row.what}} is not created
covers: [eis-2-name]
given: {n: new-domain}
table:
  - {name: underscore, what: an underscore, start: a_}
  - {name: beyond-ascii, what: a letter beyond ASCII, start: õ}
steps:
  - send: |
      <create><domain:create>
        <domain:name>{{row.start}}{{n.name}}</domain:name><domain:period unit="y">1</domain:period>{{n.references}}
      </domain:create></create>
    expect: {refused: any}
  - send: <info><domain:info><domain:name>{{row.start}}{{n.name}}</domain:name></domain:info></info>
    expect: {refused: any}
---
id: eis.domain.admins
title: A domain takes ten admins, and an eleventh neither in a create nor in an update
covers: [eis-2.1-admins]
given: {n: new-domain, c2: contact, c3: contact, c4: contact, c5: contact, c6: contact, c7: contact, c8: contact, c9: contact, c10: contact, c11: contact}
table:
  - name: ten
    nine: >-
      <domain:admin>{{c2.id}}</domain:admin><domain:admin>{{c3.id}}</domain:admin><domain:admin>{{c4.id}}</domain:admin>
      <domain:admin>{{c5.id}}</domain:admin><domain:admin>{{c6.id}}</domain:admin><domain:admin>{{c7.id}}</domain:admin>
      <domain:admin>{{c8.id}}</domain:admin><domain:admin>{{c9.id}}</domain:admin><domain:admin>{{c10.id}}</domain:admin>
steps:
  - send: |
      <create><domain:create>
        <domain:name>{{n.name}}</domain:name><domain:period unit="y">1</domain:period>
        {{n.references}}{{xml row.nine}}<domain:admin>{{c11.id}}</domain:admin>
      </domain:create></create>
    expect: {refused: any, absent: n}
  - send: |
      <create><domain:create>
        <domain:name>{{n.name}}</domain:name><domain:period unit="y">1</domain:period>{{n.references}}{{xml row.nine}}
      </domain:create></create>
    expect: {code: 1000, golden: fred/domain-create.xml}
  - info: n
    expect:
      xpath: {//domain:admin: "{{set n.admin c2.id c3.id c4.id c5.id c6.id c7.id c8.id c9.id c10.id}}"}
  - send: <update><domain:update><domain:name>{{n.name}}</domain:name><domain:add><domain:admin>{{c11.id}}</domain:admin></domain:add></domain:update></update>
    expect: {refused: any, unchanged: n}
  # A deleted domain would hold the nine for 60 days.
  - send: <update><domain:update><domain:name>{{n.name}}</domain:name><domain:rem>{{xml row.nine}}</domain:rem></domain:update></update>
    expect:
      code: 1000
      changed:
        n: {only: admin, xpath: {//domain:admin: "{{set n.admin}}"}}
---
id: eis.domain.admins.last
title: A domain's last admin cannot be removed
covers: [eis-2.1-admins]
given: {d: domain}
steps:
  - send: <update><domain:update><domain:name>{{d.name}}</domain:name><domain:rem><domain:admin>{{d.admin}}</domain:admin></domain:rem></domain:update></update>
    expect: {refused: any, unchanged: d}
---
id: eis.domain.unfit-admin
title: A contact with {{row.what}} cannot be an admin
covers: [eis-3.2-admin]
given: {c: new-contact, n: new-domain, d: shared-domain}
table:
  - {name: company, what: an org and a company number, org: <contact:org>Katse OÜ</contact:org>, type: ico, ident: "10000018"}
  - {name: org, what: an org and a personal code, org: <contact:org>Katse OÜ</contact:org>, type: op, ident: "{{c.ident}}"}
  - {name: passport, what: a passport for an ident, type: passport, ident: "{{c.ident}}"}
  - {name: short-code, what: a personal code of ten digits, type: op, ident: "1990101000"}
  - {name: first-digit, what: a personal code that starts with 9, type: op, ident: "99901010000"}
steps:
  - send: |
      <create><contact:create>
        <contact:id>{{c.id}}</contact:id>
        <contact:postalInfo><contact:name>{{c.person}}</contact:name>{{xml row.org}}<contact:addr>
          <contact:street>{{c.street}}</contact:street><contact:city>{{c.city}}</contact:city>
          <contact:pc>{{c.pc}}</contact:pc><contact:cc>{{c.cc}}</contact:cc>
        </contact:addr></contact:postalInfo>
        <contact:voice>{{c.voice}}</contact:voice><contact:email>{{c.email}}</contact:email>
        <contact:ident type="{{row.type}}">{{row.ident}}</contact:ident>
      </contact:create></create>
    premise: the server makes no such contact in the first place
  - send: |
      <create><domain:create>
        <domain:name>{{n.name}}</domain:name><domain:period unit="y">1</domain:period>
        {{n.references}}<domain:admin>{{c.id}}</domain:admin>
      </domain:create></create>
    expect: {refused: any, absent: n}
  - send: <update><domain:update><domain:name>{{d.name}}</domain:name><domain:add><domain:admin>{{c.id}}</domain:admin></domain:add></domain:update></update>
    expect: {refused: any, unchanged: d}
---
id: eis.domain.company-registrant
title: A company can hold a domain
covers: [eis-3.2-company]
given: {c: {kind: contact, org: Katse OÜ, ico: "10000018"}, n: {kind: new-domain, registrant: "{{c.id}}"}}
steps:
  - info: c
    expect:
      xpath: {//contact:org: Katse OÜ, //contact:ident/@type: "{{optional 'ico'}}"}
  - send: "{{n.create}}"
    expect: {code: 1000}
  - info: n
    expect:
      xpath: {//domain:registrant: "{{c.id}}"}

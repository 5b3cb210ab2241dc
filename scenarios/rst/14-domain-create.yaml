id: rst.epp-14.create
title: The {{row.who}} registrar creates a name in mixed case for {{row.what}}
covers: [rst-14-create]
given: {n: {kind: new-domain, as: "{{row.as}}"}}
table:
  - {name: ten-years, who: first, as: a, id: "{{a.id}}", what: ten years, years: 10}
  - {name: one-year, who: second, as: b, id: "{{b.id}}", what: one year, years: 1}
let: {wanted: "EppSpec-{{unique}}.{{zone}}"}
steps:
  - as: "{{row.as}}"
    send: |
      <create><domain:create>
        <domain:name>{{wanted}}</domain:name>
        <domain:period unit="y">{{row.years}}</domain:period>
        {{n.ns}}{{n.contacts}}{{n.auth}}
      </domain:create></create>
  - as: "{{row.as}}"
    send: <info><domain:info><domain:name>{{wanted}}</domain:name></domain:info></info>
    expect:
      xpath:
        //domain:infData/domain:name: "{{nocase wanted}}"
        //domain:roid: "{{roid}}"
        //domain:clID: "{{row.id}}"
        //domain:crID: "{{row.id}}"
        //domain:crDate: "{{now}}"
        //domain:exDate: "{{around (shift (today) row.years 'y')}}"
---
id: rst.epp-14.repository-id
title: A domain's roid ends in the repository id that IANA has for the registry
covers: [rst-14-repository]
given: {d: shared-domain}
steps:
  - info: d
    expect:
      xpath: {"substring-after(//domain:roid, '-')": "{{values.repository_id}}"}
---
id: rst.epp-14.reserved-hyphens
title: A name with hyphens in its third and fourth places, but no xn, is refused
covers: [rst-14-name]
given: {n: new-domain}
let: {wanted: "qz--{{unique}}.{{zone}}"}
steps:
  - send: |
      <create><domain:create>
        <domain:name>{{wanted}}</domain:name>
        <domain:period unit="y">{{policy.periods.min}}</domain:period>
        {{n.ns}}{{n.contacts}}{{n.auth}}
      </domain:create></create>
    expect: {refused: any}
  - send: <info><domain:info><domain:name>{{wanted}}</domain:name></domain:info></info>
    expect: {refused: any}
---
id: rst.epp-14.period
title: A create for {{row.years}} years is refused
covers: [rst-14-period]
given: {n: new-domain}
table:
  - {name: eleven-years, years: 11}
  - {name: negative, years: -2}
steps:
  - send: |
      <create><domain:create>
        <domain:name>{{n.name}}</domain:name>
        <domain:period unit="y">{{row.years}}</domain:period>
        {{n.ns}}{{n.contacts}}{{n.auth}}
      </domain:create></create>
    expect: {refused: any, absent: n}
---
id: rst.epp-14.registrant
title: Under the maximum data model, a create with {{row.what}} is refused
covers: [rst-14-registrant]
needs: ["domain-contacts:registrant", "{{row.needs}}"]
given: {n: new-domain}
table:
  - {name: empty, what: an empty registrant, needs: writes, registrant: "<domain:registrant/>"}
  - {name: missing, what: no registrant, needs: "stated:domain_contacts", registrant: ""}
steps:
  - send: |
      <create><domain:create>
        <domain:name>{{n.name}}</domain:name>
        <domain:period unit="y">{{policy.periods.min}}</domain:period>
        {{n.ns}}{{xml row.registrant}}
        {{if domain-contacts:admin}}<domain:contact type="admin">{{n.admin}}</domain:contact>{{end}}
        {{if domain-contacts:tech}}<domain:contact type="tech">{{n.tech}}</domain:contact>{{end}}
        {{if domain-contacts:billing}}<domain:contact type="billing">{{n.billing}}</domain:contact>{{end}}
        {{n.auth}}
      </domain:create></create>
    expect: {refused: any, absent: n}
---
id: rst.epp-14.no-registrant
title: Under the minimum data model, a create with a registrant is refused
covers: [rst-14-registrant]
needs: [data-model:minimum, not offers:contact]
given: {n: new-domain}
steps:
  - send: |
      <create><domain:create>
        <domain:name>{{n.name}}</domain:name>
        <domain:period unit="y">{{policy.periods.min}}</domain:period>
        {{n.ns}}<domain:registrant>{{unique}}</domain:registrant>{{n.auth}}
      </domain:create></create>
    expect: {refused: any, absent: n}
---
id: rst.epp-14.no-registrant.existing-contact
title: Under the minimum data model, even a contact that exists cannot be a registrant
covers: [rst-14-registrant]
needs: [data-model:minimum]
given: {c: new-contact, n: new-domain}
steps:
  # Whether such a registry makes contacts is its own affair.
  - send: "{{c.create}}"
    expect: {answered: true}
  - send: |
      <create><domain:create>
        <domain:name>{{n.name}}</domain:name>
        <domain:period unit="y">{{policy.periods.min}}</domain:period>
        {{n.ns}}<domain:registrant>{{c.id}}</domain:registrant>{{n.auth}}
      </domain:create></create>
    expect: {refused: any, absent: n}

id: rfc5731.update.replace-contact
title: Replacing the {{row.name}} contact leaves the other roles alone
covers: [rfc5731-3.2.5-contacts]
needs: ["domain-contacts:{{row.name}}"]
given: {c: shared-contact-to-link, d: domain}
table:
  - {name: admin, old: "{{d.admin}}"}
  - {name: tech, old: "{{d.tech}}"}
  - {name: billing, old: "{{d.billing}}"}
steps:
  - info: d
    premise: info does not show that contact
    expect: {xpath: ["//domain:contact[@type = {{row.name}}]"]}
    capture: {others: "count(//domain:contact[@type != {{row.name}}])"}
  - send: |
      <update><domain:update>
        <domain:name>{{d.name}}</domain:name>
        <domain:add><domain:contact type="{{row.name}}">{{c.id}}</domain:contact></domain:add>
        <domain:rem><domain:contact type="{{row.name}}">{{row.old}}</domain:contact></domain:rem>
      </domain:update></update>
    expect:
      declined: [2102, 2306, 2308]
      changed:
        d:
          only: contact
          xpath:
            //domain:contact[@type = {{row.name}}]: "{{set c.id}}"
            //domain:contact[@type != {{row.name}}]: "{{excludes c.id}}"
            count(//domain:contact[@type != {{row.name}}]): "{{others}}"
---
id: rfc5731.update.second-contact
title: A second contact in one role stands beside the first until it is removed
covers: [rfc5731-3.2.5-contacts]
needs: [domain-contacts:tech]
given: {c: shared-contact-to-link, d: domain}
steps:
  - info: d
    premise: info does not show the tech contact
    expect: {xpath: ["//domain:contact[@type='tech']"]}
  - send: |
      <update><domain:update>
        <domain:name>{{d.name}}</domain:name>
        <domain:add><domain:contact type="tech">{{c.id}}</domain:contact></domain:add>
      </domain:update></update>
    expect:
      declined: [2306, 2308]
      changed: {d: {only: contact, xpath: {"//domain:contact[@type='tech']": "{{set d.tech c.id}}"}}}
  - send: |
      <update><domain:update>
        <domain:name>{{d.name}}</domain:name>
        <domain:rem><domain:contact type="tech">{{c.id}}</domain:contact></domain:rem>
      </domain:update></update>
    expect:
      changed: {d: {only: contact, xpath: {"//domain:contact[@type='tech']": "{{set d.tech}}"}}}
---
id: rfc5731.update.remove-contact-in-other-role
title: A contact is not removed by naming it in a role that it does not hold
covers: [rfc5731-3.2.5-contacts]
needs: [domain-contacts:tech, domain-contacts:admin]
given: {c: shared-contact-to-link, d: domain}
steps:
  - setup: true
    send: |
      <update><domain:update>
        <domain:name>{{d.name}}</domain:name>
        <domain:add><domain:contact type="tech">{{c.id}}</domain:contact></domain:add>
        <domain:rem><domain:contact type="tech">{{d.tech}}</domain:contact></domain:rem>
      </domain:update></update>
  - send: |
      <update><domain:update>
        <domain:name>{{d.name}}</domain:name>
        <domain:rem><domain:contact type="admin">{{c.id}}</domain:contact></domain:rem>
      </domain:update></update>
    expect:
      either:
        - {refused: [2306, 2308, 2303, 2305, 2003, 2002, 2004], unchanged: d}
        - code: [1000, 1001]
          changed: {d: {only: upDate}}
---
id: rfc5731.update.unknown-contact
title: An unknown {{row.name}} cannot be linked
covers: [rfc5731-3.2.5-known-contacts]
needs: ["domain-contacts:{{row.name}}"]
given: {c: free-contact, d: shared-domain}
table:
  - name: registrant
    change: <domain:chg><domain:registrant>{{c.id}}</domain:registrant></domain:chg>
  - name: tech
    change: |
      <domain:add><domain:contact type="tech">{{c.id}}</domain:contact></domain:add>
      <domain:rem><domain:contact type="tech">{{d.tech}}</domain:contact></domain:rem>
steps:
  - send: <update><domain:update><domain:name>{{d.name}}</domain:name>{{xml row.change}}</domain:update></update>
    expect: {refused: [2303, 2305, 2306, 2102], unchanged: d, absent: c}
---
id: rfc5731.update.malformed-contact
title: A contact with {{row.what}} is refused
covers: [rfc5731-2.2-contact-ids, rfc5731-4-schema]
needs: [domain-contacts:tech]
given: {d: shared-domain}
table:
  - {name: unknown-role, what: an unknown type, type: owner, id: "{{d.tech}}"}
  - {name: id-too-long, what: an id of 17 characters, type: tech, id: "{{pad d.tech 17}}"}
steps:
  - send: |
      <update><domain:update>
        <domain:name>{{d.name}}</domain:name>
        <domain:add><domain:contact type="{{row.type}}">{{row.id}}</domain:contact></domain:add>
      </domain:update></update>
    expect: {refused: [2001, 2004, 2005, 2303], unchanged: d}
---
id: rfc5731.update.contact-without-role
title: A contact without a type is linked, or refused as the client's mistake
covers: [rfc5731-3.2.5-contacts]
needs: [domain-contacts]
given: {c: shared-contact-to-link, d: domain}
steps:
  - info: d
    premise: info does not show contacts
    expect: {xpath: ["//domain:contact"]}
  # The schema makes the attribute optional, and the text does not say what its absence means.
  - send: |
      <update><domain:update>
        <domain:name>{{d.name}}</domain:name>
        <domain:add><domain:contact>{{c.id}}</domain:contact></domain:add>
      </domain:update></update>
    expect:
      either:
        - {refused: [2003, 2306, 2308, 2102], unchanged: d}
        # With the text silent, a server that cannot cope only draws a warning.
        - {code: 2400, unchanged: d, should: {refused: [2003, 2306, 2308, 2102]}}
        - code: [1000, 1001]
          changed: {d: {only: contact, xpath: {//domain:contact: "{{includes c.id}}"}}}
---
id: rfc5731.update.registrant
title: A new registrant replaces the old
covers: [rfc5731-3.2.5-registrant]
needs: [domain-contacts:registrant]
given: {c: contact, d: domain}
steps:
  - info: d
    premise: info does not show the registrant
    expect: {xpath: ["//domain:registrant"]}
  # Registries may lock a domain, or reset its authInfo, when its holder changes.
  - send: |
      <update><domain:update>
        <domain:name>{{d.name}}</domain:name>
        <domain:chg><domain:registrant>{{c.id}}</domain:registrant></domain:chg>
      </domain:update></update>
    expect:
      declined: [2102, 2306, 2308]
      changed: {d: {only: [registrant, status, authInfo], xpath: {//domain:registrant: "{{c.id}}"}}}
---
id: rfc5731.update.remove-registrant
title: An empty registrant element removes the registrant, or is refused as policy
covers: [rfc5731-3.2.5-registrant, rfc5731-3.2-policy-codes]
needs: [domain-contacts:registrant]
given: {d: domain}
steps:
  # The schema allows the empty element here, so 2001 and 2005 describe a refusal poorly.
  - send: |
      <update><domain:update>
        <domain:name>{{d.name}}</domain:name>
        <domain:chg><domain:registrant/></domain:chg>
      </domain:update></update>
    expect:
      either:
        - {refused: [2306, 2308, 2304, 2003, 2102], unchanged: d}
        - code: [1000, 1001]
          changed: {d: {only: [registrant, status, authInfo], xpath: {//domain:registrant: "{{absent}}"}}}

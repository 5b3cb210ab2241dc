# given: {c: {kind: contact-with-status, status: clientDeleteProhibited}}
fixture: contact-with-status
given: {it: {kind: contact, for: status}}
steps:
  - send: |
      <update><contact:update>
        <contact:id>{{it.id}}</contact:id>
        <contact:add><contact:status s="{{with.status}}"/></contact:add>
      </contact:update></update>
    expect: {declined: [2102, 2306, 2308]}
---
# A contact that has every role of the domain {{c.user.name}}.
fixture: contact-in-use
needs: [domain-contacts]
given: {it: contact, user: new-domain}
steps:
  - send: |
      <create><domain:create>
        <domain:name>{{user.name}}</domain:name>
        <domain:period unit="y">{{policy.periods.min}}</domain:period>
        {{user.ns}}
        {{if domain-contacts:registrant}}<domain:registrant>{{it.id}}</domain:registrant>{{end}}
        {{if domain-contacts:admin}}<domain:contact type="admin">{{it.id}}</domain:contact>{{end}}
        {{if domain-contacts:tech}}<domain:contact type="tech">{{it.id}}</domain:contact>{{end}}
        {{if domain-contacts:billing}}<domain:contact type="billing">{{it.id}}</domain:contact>{{end}}
        {{user.auth}}
      </domain:create></create>
    expect: {declined: [2306, 2308]}
---
# A contact that a domain has used, and has given up for another.
fixture: contact-once-used
given: {it: contact-in-use, next: contact}
steps:
  - send: |
      <update><domain:update>
        <domain:name>{{it.user.name}}</domain:name>
        <domain:add>
          {{if domain-contacts:admin}}<domain:contact type="admin">{{next.id}}</domain:contact>{{end}}
          {{if domain-contacts:tech}}<domain:contact type="tech">{{next.id}}</domain:contact>{{end}}
          {{if domain-contacts:billing}}<domain:contact type="billing">{{next.id}}</domain:contact>{{end}}
        </domain:add>
        <domain:rem>
          {{if domain-contacts:admin}}<domain:contact type="admin">{{it.id}}</domain:contact>{{end}}
          {{if domain-contacts:tech}}<domain:contact type="tech">{{it.id}}</domain:contact>{{end}}
          {{if domain-contacts:billing}}<domain:contact type="billing">{{it.id}}</domain:contact>{{end}}
        </domain:rem>
        {{if domain-contacts:registrant}}<domain:chg><domain:registrant>{{next.id}}</domain:registrant></domain:chg>{{end}}
      </domain:update></update>
    expect: {declined: [2102, 2304, 2306, 2308]}
---
# A contact with both forms of postal information.
fixture: contact-in-both-forms
needs: [postal:int, postal:loc]
given: {it: new-contact}
steps:
  - send: |
      <create><contact:create>
        <contact:id>{{it.id}}</contact:id>
        <contact:postalInfo type="int">
          <contact:name>Zoe Oberg</contact:name>
          <contact:addr>
            <contact:street>{{it.street}}</contact:street><contact:city>Ostra Aby</contact:city>
            <contact:sp>{{it.sp}}</contact:sp><contact:pc>{{it.pc}}</contact:pc><contact:cc>{{it.cc}}</contact:cc>
          </contact:addr>
        </contact:postalInfo>
        <contact:postalInfo type="loc">
          <contact:name>Zoë Öberg</contact:name>
          <contact:addr>
            <contact:street>{{it.street}}</contact:street><contact:city>Östra Åby</contact:city>
            <contact:sp>{{it.sp}}</contact:sp><contact:pc>{{it.pc}}</contact:pc><contact:cc>{{it.cc}}</contact:cc>
          </contact:addr>
        </contact:postalInfo>
        <contact:voice>{{it.voice}}</contact:voice><contact:email>{{it.email}}</contact:email>{{it.auth}}
      </contact:create></create>
    expect: {declined: [2102, 2306, 2308]}
---
# A contact that the second registrar has asked for. Many registries transfer no
# contacts, or do so at once; rfc5733.transfer.request judges the answer.
fixture: contact-in-transfer
given: {it: {kind: contact, for: transfer}}
steps:
  - as: b
    send: |
      <transfer op="request"><contact:transfer>
        <contact:id>{{it.id}}</contact:id>
        <contact:authInfo><contact:pw>{{it.authInfo}}</contact:pw></contact:authInfo>
      </contact:transfer></transfer>
    premise: the case needs a transfer that stays pending
    expect:
      xpath: {//contact:trStatus: pending}

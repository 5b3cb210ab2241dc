id: rfc8495.check
title: A reserved name is {{row.what}}
covers: ["{{row.covers}}"]
table:
  - {name: right-token, what: available with its token, token: "{{values.reserved_token}}", avail: "{{true}}", covers: rfc8495-3.1.1-applies}
  - {name: wrong-token, what: unavailable with another token, token: "{{secret}}", avail: "{{false}}", covers: rfc8495-3.1.1-does-not-apply}
steps:
  - send: <info><domain:info><domain:name>{{values.reserved_name}}</domain:name></domain:info></info>
    premise: the reserved name is registered, or awaits its purge
    expect: {refused: any}
  - send: |
      <check><domain:check><domain:name>{{values.reserved_name}}</domain:name></domain:check></check>
      <extension><allocationToken:allocationToken>{{row.token}}</allocationToken:allocationToken></extension>
    expect: {xpath: {//domain:name/@avail: "{{row.avail}}"}}
---
id: rfc8495.info.token
title: An info that asks for the token gets it, or 2201
covers: [rfc8495-3.1.2-shown, rfc8495-3.1.2-unauthorized]
given: {d: {kind: domain, prepared: allocationToken}}
steps:
  - send: "<info><domain:info><domain:name>{{d.name}}</domain:name></domain:info></info><extension><allocationToken:info/></extension>"
    expect:
      either:
        - {code: 1000, golden: rfc8495/token.xml, xpath: {//domain:infData/domain:name: "{{d.name}}"}}
        - {code: 2201, xpath: [not(//extension/allocationToken:allocationToken)]}
---
# The RFC says how to ask for the token, and does not forbid showing it unasked.
id: rfc8495.info.unasked
title: A plain info does not show the token
covers: [rfc8495-3.1.2-on-request]
given: {d: {kind: domain, prepared: allocationToken}}
steps:
  - info: d
    expect: {should: {xpath: [not(//allocationToken:allocationToken)]}}
---
# Who may see a token is the registry's choice, so showing it only warns.
id: rfc8495.info.other-registrar
title: Another registrar that asks for the token gets 2201
covers: [rfc8495-3.1.2-unauthorized]
given: {d: {kind: domain, prepared: allocationToken}}
steps:
  - as: b
    send: "<info><domain:info><domain:name>{{d.name}}</domain:name></domain:info></info><extension><allocationToken:info/></extension>"
    expect:
      either: [{code: 2201}, {code: 1000, golden: rfc8495/token.xml}]
      should: {code: 2201}
---
id: rfc8495.info.none
title: Asking for the token of a domain without one gets 2303 or 2201
covers: [rfc8495-3.1.2-none]
given: {d: shared-domain}
steps:
  - send: "<info><domain:info><domain:name>{{d.name}}</domain:name></domain:info></info><extension><allocationToken:info/></extension>"
    expect: {code: [2303, 2201]}

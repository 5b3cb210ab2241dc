id: rfc5731.transfer.wrong-auth-info
title: A request with a wrong authInfo gets 2202
covers: [rfc5731-3.2.4-auth-info, rfc5730-3-2202, rfc5730-2.9.3.4-auth-info]
given: {d: {kind: shared-domain, for: transfer}}
steps:
  - as: b
    send: |
      <transfer op="request"><domain:transfer>
        <domain:name>{{d.name}}</domain:name>
        <domain:authInfo><domain:pw>{{secret}}</domain:pw></domain:authInfo>
      </domain:transfer></transfer>
    expect: {code: 2202, declined: [2101, 2106, 2304], unchanged: d}
---
id: rfc5731.transfer.bad-auth-info
title: A request with {{row.what}} is refused
covers: [rfc5731-3.2.4-auth-info, rfc5731-2.6-auth-info]
given: {theirs: {kind: shared-domain, as: b}, d: {kind: shared-domain, for: transfer}}
table:
  - {name: missing, what: no authInfo, auth: ""}
  - {name: empty, what: an empty authInfo, auth: <domain:authInfo><domain:pw/></domain:authInfo>}
  - name: extra-character
    what: one character more than the authInfo
    auth: <domain:authInfo><domain:pw>{{d.authInfo}}x</domain:pw></domain:authInfo>
  - name: another-domains
    what: the authInfo of the requester's own domain
    auth: <domain:authInfo><domain:pw>{{theirs.authInfo}}</domain:pw></domain:authInfo>
steps:
  - as: b
    send: <transfer op="request"><domain:transfer><domain:name>{{d.name}}</domain:name>{{xml row.auth}}</domain:transfer></transfer>
    expect: {refused: [2202, 2201, 2003, 2001, 2005, 2306], declined: [2101, 2106, 2304], unchanged: d}
---
id: rfc5731.transfer.registrant-auth-info
title: The registrant's authInfo, with its roid, authorizes a request
covers: [rfc5731-3.2.4-contact-auth-info]
needs: [transfer-new, domain-contacts:registrant]
given: {d: domain-with-registrant}
steps:
  - as: b
    send: |
      <transfer op="request"><domain:transfer>
        <domain:name>{{d.name}}</domain:name>
        <domain:authInfo><domain:pw roid="{{d.owner.roid}}">{{d.owner.authInfo}}</domain:pw></domain:authInfo>
      </domain:transfer></transfer>
    expect:
      declined: [2101, 2102, 2106, 2304, 2306] # a change of registrant may lock the domain
      # Whether a contact's secret is valid for the domain is for the registry to say, so a refusal only warns.
      either:
        - {refused: [2201, 2202], unchanged: d}
        - xpath: {//domain:trnData/domain:name: "{{d.name}}", //domain:reID: "{{b.id}}"}
      should: {code: [1000, 1001]}
---
id: rfc5731.transfer.misplaced-auth-info
title: A request with {{row.what}} is refused
covers: [rfc5731-3.2.4-contact-auth-info]
needs: [transfer-new, domain-contacts:registrant]
given: {stranger: {kind: contact, as: b}, d: shared-domain-with-registrant}
table:
  - name: wrong-secret
    what: the registrant's roid but a wrong authInfo
    pw: <domain:pw roid="{{d.owner.roid}}">{{secret}}</domain:pw>
  - name: unrelated-contact
    what: the roid and authInfo of a contact that is not linked to the domain
    pw: <domain:pw roid="{{stranger.roid}}">{{stranger.authInfo}}</domain:pw>
steps:
  - as: b
    send: |
      <transfer op="request"><domain:transfer>
        <domain:name>{{d.name}}</domain:name>
        <domain:authInfo>{{xml row.pw}}</domain:authInfo>
      </domain:transfer></transfer>
    expect: {refused: [2202, 2201, 2102, 2303, 2305, 2306], declined: [2101, 2106, 2304], unchanged: d}

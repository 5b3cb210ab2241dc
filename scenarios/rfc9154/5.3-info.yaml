id: rfc9154.info.sponsor
title: The sponsor is not shown a {{row.name}}'s authInfo
covers: [rfc9154-5.3-never-shown]
given: {o: "shared-{{row.name}}"}
table: [{name: domain}, {name: contact}]
steps:
  - info: o
    expect: {xpath: {"//{{xml row.name}}:pw[. != '']": "{{absent}}"}}
---
id: rfc9154.info.sponsor.unset
title: The sponsor is not told that an unset authInfo is set
covers: [rfc9154-5.3-hint]
given: {d: shared-domain-without-auth-info}
steps:
  - info: d
    expect:
      xpath: {"//domain:pw[. != '']": "{{absent}}"}
      should: {xpath: [not(//domain:authInfo)]}
---
id: rfc9154.info.verified
title: Another registrar with a {{row.name}}'s authInfo gets the info, and no authInfo element
covers: [rfc9154-5.3-verify, rfc9154-5.3-no-hint, rfc9154-5.3-never-shown]
given: {o: "shared-{{row.name}}"}
table: [{name: domain, key: name}, {name: contact, key: id}]
steps:
  - as: b
    send: |
      <info><{{row.name}}:info>
        <{{row.name}}:{{row.key}}>{{o.id}}</{{row.name}}:{{row.key}}>
        <{{row.name}}:authInfo><{{row.name}}:pw>{{o.authInfo}}</{{row.name}}:pw></{{row.name}}:authInfo>
      </{{row.name}}:info></info>
    expect:
      xpath:
        //{{xml row.name}}:infData/{{xml row.name}}:{{xml row.key}}: "{{o.id}}"
        //{{xml row.name}}:authInfo: "{{absent}}"
---
id: rfc9154.info.no-hint
title: Another registrar without the authInfo sees no authInfo element
covers: [rfc9154-5.3-no-hint]
given: {d: shared-domain}
steps:
  - info: d
    as: b
    expect: {declined: [2003, 2201, 2202], xpath: [not(//domain:authInfo)]}
---
# The answer is the same either way, so it gives no hint.
id: rfc9154.info.mismatch
title: Info with a wrong authInfo gets 2202 when the domain's is {{row.name}}
covers: [rfc9154-5.3-verify, rfc9154-5.3-no-hint]
given: {d: "{{row.kind}}"}
table:
  - {name: set, kind: shared-domain}
  - {name: unset, kind: shared-domain-without-auth-info}
steps:
  - as: b
    send: |
      <info><domain:info>
        <domain:name>{{d.name}}</domain:name>
        <domain:authInfo><domain:pw>{{secret}}</domain:pw></domain:authInfo>
      </domain:info></info>
    expect: {code: 2202}

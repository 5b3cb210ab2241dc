id: rfc5731.info.sponsor
title: The sponsor sees a new domain's name, roid, statuses, sponsor and dates
covers: [rfc5731-3.1.2-info-data, rfc5731-3.1.2-sponsor-sees-all, rfc5731-2.3-has-status, rfc5731-3.1.2-transfer-date]
given: {d: domain}
steps:
  - send: <info><domain:info><domain:name>{{d.name}}</domain:name></domain:info></info>
    expect: {code: 1000, golden: rfc5731/info-new.xml, unchanged: d}
---
id: rfc5731.info.unknown
title: Info on a domain that does not exist gets 2303
covers: [rfc5731-3.1.2-error]
given: {f: free-domain}
steps:
  - send: <info><domain:info><domain:name>{{f.name}}</domain:name></domain:info></info>
    expect: {code: 2303, xpath: {//domain:infData: "{{absent}}"}}
---
id: rfc5731.info.auth-info
title: The authInfo that the sponsor sees is the one it set
covers: [rfc5731-3.1.2-sponsor-sees-all, rfc5731-2.6-auth-info]
given: {d: shared-domain}
steps:
  # A server that stores only a hash has none to show, and leaves the element out or empty (RFC 9154).
  - info: d
    expect:
      xpath:
        //domain:infData/domain:name: "{{d.name}}"
        //domain:pw[. != '']: "{{optional d.authInfo}}"
---
id: rfc5731.info.never-modified
title: A domain that was never modified has no upID or upDate
covers: [rfc5731-3.1.2-never-modified]
needs: [not pending:create] # the end of a review is a modification
given: {n: new-domain}
steps:
  - send: "{{n.create}}"
    setup: true
  - info: n
    expect:
      xpath: {//domain:infData/domain:name: "{{n.name}}", //domain:upID: "{{absent}}", //domain:upDate: "{{absent}}"}
---
id: rfc5731.info.last-update
title: After an update, upID and upDate tell of it
covers: [rfc5731-3.1.2-last-update]
# Not domain-with-status, which may have been updated before.
given: {d: domain}
steps:
  - send: |
      <update><domain:update>
        <domain:name>{{d.name}}</domain:name>
        <domain:add><domain:status s="clientHold"/></domain:add>
      </domain:update></update>
    setup: true
    expect: {declined: [2102, 2306]}
  - info: d
    premise: info shows neither upID nor upDate
    expect: {xpath: [//domain:upID | //domain:upDate]}
  - info: d
    expect:
      xpath: {//domain:upID: "{{optional a.id}}", //domain:upDate: "{{optional (now)}}"}
---
id: rfc5731.info.hosts
title: Info with {{row.what}}
covers: [rfc5731-3.1.2-hosts-filter, rfc5731-3.1.2-subordinate-hosts]
needs: [name-servers:2, hosts:objects]
given: {d: shared-domain-with-host}
table:
  - name: default
    what: no hosts attribute lists delegated and subordinate hosts
    attribute: ""
    delegated: "{{includes d.ns1 d.ns2}}"
    subordinate: "{{set d.child.name}}"
  - name: all
    what: hosts="all" lists delegated and subordinate hosts
    attribute: hosts="all"
    delegated: "{{includes d.ns1 d.ns2}}"
    subordinate: "{{set d.child.name}}"
  - name: del
    what: hosts="del" lists only delegated hosts
    attribute: hosts="del"
    delegated: "{{includes d.ns1 d.ns2}}"
    subordinate: "{{absent}}"
  - name: sub
    what: hosts="sub" lists only subordinate hosts
    attribute: hosts="sub"
    delegated: "{{absent}}"
    subordinate: "{{set d.child.name}}"
  - name: none
    what: hosts="none" lists no hosts
    attribute: hosts="none"
    delegated: "{{absent}}"
    subordinate: "{{absent}}"
steps:
  - send: <info><domain:info><domain:name {{xml row.attribute}}>{{d.name}}</domain:name></domain:info></info>
    expect:
      declined: [2102]
      xpath:
        //domain:infData/domain:name: "{{d.name}}"
        //domain:hostObj: "{{row.delegated}}"
        //domain:host: "{{row.subordinate}}"
---
id: rfc5731.info.host-attributes
title: Info with hosts="{{row.name}}" {{row.what}} the host attributes
covers: [rfc5731-3.1.2-hosts-filter]
needs: [name-servers:2, hosts:attributes]
given: {d: {kind: shared-domain, name_servers: 2}}
table:
  - {name: del, what: lists, delegated: "{{includes d.ns1 d.ns2}}"}
  - {name: sub, what: leaves out, delegated: "{{absent}}"}
  - {name: none, what: leaves out, delegated: "{{absent}}"}
steps:
  - send: <info><domain:info><domain:name hosts="{{row.name}}">{{d.name}}</domain:name></domain:info></info>
    expect:
      declined: [2102]
      xpath: {//domain:infData/domain:name: "{{d.name}}", //domain:hostName: "{{row.delegated}}"}
---
id: rfc5731.info.subordinate-hosts
title: The list of subordinate hosts follows their creation and deletion
covers: [rfc5731-3.1.2-subordinate-hosts]
needs: [hosts:objects]
given:
  d: domain
  first: {kind: host, under: "{{d.name}}"}
  second: {kind: host, under: "{{d.name}}"}
steps:
  - info: d
    expect: {xpath: {//domain:host: "{{set first.name second.name}}"}}
  - send: <delete><host:delete><host:name>{{first.name}}</host:name></host:delete></delete>
    setup: true
  - info: d
    expect: {xpath: {//domain:host: "{{set second.name}}"}}
---
id: rfc5731.info.malformed
title: An info with {{row.what}} is refused
covers: [rfc5731-3.1.2-error, rfc5731-4-schema]
given: {d: shared-domain}
table:
  - {name: unknown-hosts-value, what: an unknown hosts value, body: '<domain:name hosts="some">{{d.name}}</domain:name>'}
  - {name: two-names, what: two names, body: "<domain:name>{{d.name}}</domain:name><domain:name>{{d.name}}</domain:name>"}
steps:
  - send: <info><domain:info>{{xml row.body}}</domain:info></info>
    expect: {refused: [2001, 2003, 2004, 2005]}
---
id: rfc5731.info.other-registrar
title: Another registrar with {{row.what}} is not shown the authInfo
covers: [rfc5731-3.1.2-auth-info-private, rfc5731-3.1.2-unauthorized]
given: {d: shared-domain}
table:
  - {name: no-auth-info, what: no authInfo, auth: ""}
  - {name: wrong-auth-info, what: a wrong authInfo, auth: "<domain:authInfo><domain:pw>{{secret}}</domain:pw></domain:authInfo>"}
  - {name: empty-auth-info, what: an empty authInfo, auth: <domain:authInfo><domain:pw/></domain:authInfo>}
steps:
  # Even an empty or masked element breaks the rule.
  - as: b
    send: <info><domain:info><domain:name>{{d.name}}</domain:name>{{xml row.auth}}</domain:info></info>
    expect:
      either:
        - refused: [2201, 2202, 2003, 2005, 2306]
        - xpath:
            //domain:infData/domain:name: "{{d.name}}"
            //domain:clID: "{{present}}"
            //domain:authInfo: "{{absent}}"
---
id: rfc5731.info.with-auth-info
title: Another registrar with the right authInfo sees what the sponsor sees
covers: [rfc5731-3.1.2-authorized-sees-all, rfc5731-2.6-auth-info]
needs: [name-servers:2]
given: {d: {kind: shared-domain, name_servers: 2}}
steps:
  - info: d
    setup: true
    capture:
      statuses: count(//domain:status)
      contacts: count(//domain:registrant | //domain:contact)
      dates: count(//domain:crDate | //domain:exDate)
  - as: b
    send: |
      <info><domain:info>
        <domain:name>{{d.name}}</domain:name>
        <domain:authInfo><domain:pw>{{d.authInfo}}</domain:pw></domain:authInfo>
      </domain:info></info>
    expect:
      xpath:
        //domain:roid: "{{d.roid}}"
        //domain:clID: "{{a.id}}"
        //domain:hostObj | //domain:hostName: "{{includes d.ns1 d.ns2}}"
        count(//domain:status): "{{statuses}}"
        count(//domain:registrant | //domain:contact): "{{contacts}}"
        count(//domain:crDate | //domain:exDate): "{{dates}}"
---
id: rfc5731.info.registrant-auth-info
title: The registrant's authInfo, with its roid, opens the domain to another registrar
covers: [rfc5731-3.1.2-contact-auth-info]
needs: [domain-contacts:registrant]
given: {d: shared-domain-with-registrant}
steps:
  - as: b
    send: |
      <info><domain:info>
        <domain:name>{{d.name}}</domain:name>
        <domain:authInfo><domain:pw roid="{{d.owner.roid}}">{{d.owner.authInfo}}</domain:pw></domain:authInfo>
      </domain:info></info>
    expect:
      declined: [2102, 2306]
      # Whether a contact's secret is valid for the domain is for the registry to say, so a refusal only warns.
      either:
        - refused: [2201, 2202]
        - xpath: {//domain:roid: "{{d.roid}}"}
      should: {xpath: {//domain:registrant: "{{d.owner.id}}"}}
---
id: rfc5731.info.unrelated-contact-auth-info
title: The authInfo of a contact that is not linked to the domain opens nothing
covers: [rfc5731-3.1.2-contact-auth-info, rfc5731-3.1.2-auth-info-private]
given: {d: shared-domain, c: {kind: contact, as: b}}
steps:
  - as: b
    send: |
      <info><domain:info>
        <domain:name>{{d.name}}</domain:name>
        <domain:authInfo><domain:pw roid="{{c.roid}}">{{c.authInfo}}</domain:pw></domain:authInfo>
      </domain:info></info>
    expect:
      either:
        - refused: [2202, 2201, 2102, 2303, 2305, 2306]
        - xpath: {//domain:infData/domain:name: "{{d.name}}", //domain:authInfo: "{{absent}}"}

# Section 3 lets a registry offer only some of the operations on applications.
id: rfc8334.application.info
title: An application is found by its id, is pendingCreate, and shows no mark unasked
covers: [rfc8334-2.1-application, rfc8334-2.1-by-id, rfc8334-2.4-pending, rfc8334-3.2-info, rfc8334-3.2-mark]
given: {d: application}
steps:
  - send: "<info><domain:info><domain:name>{{d.name}}</domain:name></domain:info></info><extension><launch:info>{{launch.phase}}<launch:applicationID>{{d.application}}</launch:applicationID></launch:info></extension>"
    expect:
      declined: [2101, 2102]
      xpath:
        //domain:infData/domain:name: "{{d.name}}"
        //domain:status/@s: "{{includes 'pendingCreate'}}"
        //launch:infData/launch:phase: "{{policy.launch.phase}}"
        //launch:infData/launch:applicationID: "{{optional d.application}}"
        //mark:mark: "{{absent}}"
---
id: rfc8334.application.second
title: A second application for a name has an id of its own
covers: [rfc8334-2.1-several, rfc8334-2.1-application]
needs: ["not launch:sunrise"]
given: {d: application}
steps:
  - send: "{{d.create}}<extension><launch:create>{{launch.phase}}</launch:create></extension>"
    pending: keep
    expect:
      declined: [2302, 2304, 2306]
      xpath:
        //launch:creData/launch:phase: "{{policy.launch.phase}}"
        "//launch:creData/launch:applicationID[. != {{d.application}}]": "{{present}}"
---
id: rfc8334.application.unknown-id
title: An info with an id that no application has is refused
covers: [rfc8334-2.1-by-id]
given: {d: application}
steps:
  - send: "<info><domain:info><domain:name>{{d.name}}</domain:name></domain:info></info><extension><launch:info>{{launch.phase}}<launch:applicationID>{{unique}}</launch:applicationID></launch:info></extension>"
    expect: {refused: any}
---
id: rfc8334.application.update
title: An update of an application shows in its info
covers: [rfc8334-3.4-update]
needs: [name-servers:3]
given: {h: name-server, d: application}
steps:
  - send: |
      <update><domain:update>
        <domain:name>{{d.name}}</domain:name>
        <domain:add><domain:ns>{{h.ref}}</domain:ns></domain:add>
      </domain:update></update>
      <extension><launch:update>{{launch.phase}}<launch:applicationID>{{d.application}}</launch:applicationID></launch:update></extension>
    pending: keep
    expect: {code: 1000, declined: [1001, 2101, 2102, 2304, 2306]}
  - send: "<info><domain:info><domain:name>{{d.name}}</domain:name></domain:info></info><extension><launch:info>{{launch.phase}}<launch:applicationID>{{d.application}}</launch:applicationID></launch:info></extension>"
    expect: {declined: [2101, 2102], xpath: {//domain:hostObj | //domain:hostName: "{{includes h.name}}"}}
---
id: rfc8334.application.delete
title: An application that is withdrawn is no longer pending
covers: [rfc8334-3.5-delete]
given: {d: application}
steps:
  - send: "<delete><domain:delete><domain:name>{{d.name}}</domain:name></domain:delete></delete><extension><launch:delete>{{launch.phase}}<launch:applicationID>{{d.application}}</launch:applicationID></launch:delete></extension>"
    pending: keep
    expect: {code: 1000, declined: [1001, 2101, 2102, 2304, 2306]}
  - send: "<info><domain:info><domain:name>{{d.name}}</domain:name></domain:info></info><extension><launch:info>{{launch.phase}}<launch:applicationID>{{d.application}}</launch:applicationID></launch:info></extension>"
    expect:
      either: [{refused: any}, {code: 1000, xpath: {//domain:status/@s: "{{excludes 'pendingCreate'}}"}}]
---
id: rfc8334.application.other-registrar
title: Another registrar's {{row.name}} of an application gets 2201
covers: [rfc8334-6-authorized]
given: {d: application}
table:
  - {name: update, rest: '<domain:add><domain:status s="clientHold"/></domain:add>'}
  - {name: delete, rest: ""}
steps:
  - as: b
    send: |
      <{{row.name}}><domain:{{row.name}}><domain:name>{{d.name}}</domain:name>{{xml row.rest}}</domain:{{row.name}}></{{row.name}}>
      <extension><launch:{{row.name}}>{{launch.phase}}<launch:applicationID>{{d.application}}</launch:applicationID></launch:{{row.name}}></extension>
    expect: {code: 2201, declined: [2101, 2102]}
  - send: "<info><domain:info><domain:name>{{d.name}}</domain:name></domain:info></info><extension><launch:info>{{launch.phase}}<launch:applicationID>{{d.application}}</launch:applicationID></launch:info></extension>"
    expect:
      declined: [2101, 2102]
      xpath:
        - //domain:status/@s: "{{includes 'pendingCreate'}}"
        - //domain:status/@s: "{{excludes 'clientHold'}}"
---
id: rfc8334.application.other-registrar.info
title: Another registrar's info on an application gets 2201, or no secret
covers: [rfc8334-6-authorized, rfc8334-6-filtered]
given: {d: application}
steps:
  - as: b
    send: "<info><domain:info><domain:name>{{d.name}}</domain:name></domain:info></info><extension><launch:info>{{launch.phase}}<launch:applicationID>{{d.application}}</launch:applicationID></launch:info></extension>"
    expect:
      declined: [2101, 2102]
      either: [{code: 2201}, {code: 1000, xpath: {"//domain:pw[. != '']": "{{absent}}"}}]
---
# A server that has applications in another phase finds no such application, or no such phase.
id: rfc8334.no-applications
title: Without applications, a launch {{row.name}} gets 2102 and leaves the domain alone
covers: [rfc8334-3.4-no-applications]
needs: [not applications]
given: {d: domain}
table:
  - {name: update, rest: '<domain:add><domain:status s="clientHold"/></domain:add>'}
  - {name: delete, rest: ""}
steps:
  - send: |
      <{{row.name}}><domain:{{row.name}}><domain:name>{{d.name}}</domain:name>{{xml row.rest}}</domain:{{row.name}}></{{row.name}}>
      <extension><launch:{{row.name}}>{{launch.phase}}<launch:applicationID>{{unique}}</launch:applicationID></launch:{{row.name}}></extension>
    expect: {code: 2102, declined: [2303, 2306], unchanged: d}

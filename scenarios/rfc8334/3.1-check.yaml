# 2306 means that policy.launch does not name the active phase.
id: rfc8334.check.claims
title: A claims check {{row.what}} repeats the phase and tells no availability
covers: [rfc8334-3.1.1-claims, rfc8334-3.1.1-no-availability, rfc8334-3.1-forms]
given: {f: free-domain}
table:
  - {name: explicit, what: that names its form, type: 'type="claims"'}
  - {name: default, what: by default, type: ""}
steps:
  - send: "<check><domain:check><domain:name>{{f.name}}</domain:name></domain:check></check><extension><launch:check {{xml row.type}}>{{launch.phase}}</launch:check></extension>"
    expect: {declined: [2306, 2307], golden: rfc8334/no-claim.xml, xpath: [not(//domain:chkData)]}
---
id: rfc8334.check.match
title: A {{row.name}} check tells a name with a mark from one without, and gives a key
covers: ["{{row.covers}}", rfc8334-3.1.1-no-availability]
needs: [names-per-check:2, "{{row.needs}}"]
given: {f: free-domain}
table:
  - {name: claims, phase: "{{launch.phase}}", needs: "not launch:sunrise", covers: rfc8334-3.1.1-claims}
  - {name: trademark, phase: "", needs: "offers:domain", covers: rfc8334-3.1.3-trademark}
steps:
  - send: |
      <check><domain:check><domain:name>{{f.name}}</domain:name><domain:name>{{values.claims_name}}</domain:name></domain:check></check>
      <extension><launch:check type="{{row.name}}">{{xml row.phase}}</launch:check></extension>
    expect:
      declined: [2306, 2307]
      xpath:
        //launch:name: "{{set f.name (nocase values.claims_name)}}"
        //launch:name[normalize-space(@exists) = '1' or normalize-space(@exists) = 'true']: "{{nocase values.claims_name}}"
        //launch:cd[launch:claimKey]/launch:name: "{{nocase values.claims_name}}"
        //domain:chkData: "{{absent}}"
---
id: rfc8334.check.trademark
title: A trademark check needs no phase, or gets 2307
covers: [rfc8334-3.1.3-trademark, rfc8334-3.1-forms]
given: {f: free-domain}
steps:
  - send: '<check><domain:check><domain:name>{{f.name}}</domain:name></domain:check></check><extension><launch:check type="trademark"/></extension>'
    expect:
      either:
        - {code: 2307}
        - {code: 1000, xpath: {//launch:name: "{{f.name}}", //launch:name/@exists: "{{false}}", //domain:chkData: "{{absent}}"}}
---
id: rfc8334.check.availability
title: An availability check of a {{row.name}} name is answered as a plain one
covers: [rfc8334-3.1.2-availability]
given: {d: "{{row.kind}}"}
table:
  - {name: free, kind: free-domain, avail: "{{boolean}}"} # a phase may offer only some names
  - {name: registered, kind: shared-domain, avail: "{{false}}"}
steps:
  - send: '<check><domain:check><domain:name>{{d.name}}</domain:name></domain:check></check><extension><launch:check type="avail">{{launch.phase}}</launch:check></extension>'
    expect:
      declined: [2306, 2307]
      xpath: {//domain:name: "{{d.name}}", //domain:name/@avail: "{{row.avail}}", //launch:chkData: "{{absent}}"}
---
id: rfc8334.check.wrong-phase
title: A check of the form {{row.name}} for a phase that does not exist gets 2306
covers: [rfc8334-2.3-phase]
given: {f: free-domain}
table: [{name: claims}, {name: avail}]
steps:
  - send: '<check><domain:check><domain:name>{{f.name}}</domain:name></domain:check></check><extension><launch:check type="{{row.name}}"><launch:phase name="{{unique}}">custom</launch:phase></launch:check></extension>'
    expect: {code: 2306, declined: [2307]}

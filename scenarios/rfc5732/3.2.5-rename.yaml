id: rfc5732.rename.subordinate
title: A renamed host keeps its identity and its address
covers: [rfc5732-3.2.5-rename, rfc5732-3.1.2-roid]
given:
  old: host-with-glue
  h: {kind: new-host, under: "{{old.parent.name}}"}
let: {id: "{{old.roid}}", created: "{{old.crDate}}"}
steps:
  - send: |
      <update><host:update>
        <host:name>{{old.name}}</host:name>
        <host:chg><host:name>{{h.name}}</host:name></host:chg>
      </host:update></update>
    expect: {declined: [2102, 2306, 2308], absent: old}
  - info: h
    expect:
      golden: rfc5732/info.xml
      xpath: {//host:roid: "{{id}}", //host:crDate: "{{at created}}", //host:addr: "{{set old.addr}}"}
---
id: rfc5732.rename.to-external
title: A subordinate host becomes external as its address is removed
covers: [rfc5732-3.2.5-rename, rfc5732-3.2.5-rename-addresses]
given: {old: host-with-glue, h: new-host}
let: {id: "{{old.roid}}"}
steps:
  - send: |
      <update><host:update>
        <host:name>{{old.name}}</host:name>
        <host:rem><host:addr>{{old.addr}}</host:addr></host:rem>
        <host:chg><host:name>{{h.name}}</host:name></host:chg>
      </host:update></update>
    expect: {declined: [2102, 2306, 2308], absent: old}
  - info: h
    expect:
      xpath: {//host:roid: "{{id}}", //host:addr: "{{absent}}"}
---
id: rfc5732.rename.to-subordinate
title: An external host becomes subordinate as an address is added
covers: [rfc5732-3.2.5-rename, rfc5732-3.2.5-rename-addresses]
given:
  parent: shared-host-parent
  old: host
  h: {kind: new-host, under: "{{parent.name}}"}
let: {id: "{{old.roid}}"}
steps:
  - send: |
      <update><host:update>
        <host:name>{{old.name}}</host:name>
        <host:add><host:addr>{{ipv4 1}}</host:addr></host:add>
        <host:chg><host:name>{{h.name}}</host:name></host:chg>
      </host:update></update>
    # Some registries let nobody update an external host.
    expect: {declined: [2102, 2201, 2304, 2306, 2308], absent: old}
  - info: h
    expect:
      xpath: {//host:roid: "{{id}}", //host:addr: "{{set (ipv4 1)}}"}
---
id: rfc5732.rename.taken
title: A rename to an existing host's name is refused, with the rest of the update
covers: [rfc5732-3.2.5-error]
given: {h: host-with-glue, other: host-with-glue}
steps:
  - send: |
      <update><host:update>
        <host:name>{{h.name}}</host:name>
        <host:add><host:addr>{{ipv4 2}}</host:addr></host:add>
        <host:chg><host:name>{{other.name}}</host:name></host:chg>
      </host:update></update>
    expect: {refused: [2102, 2302, 2306, 2308], unchanged: [h, other]}
---
id: rfc5732.rename.invalid
title: A rename to a malformed name is refused
covers: [rfc5732-2.1-syntax, rfc5732-3.2.5-error]
given: {h: shared-host-with-glue}
steps:
  - send: |
      <update><host:update>
        <host:name>{{h.name}}</host:name>
        <host:chg><host:name>-ns!.{{h.name}}</host:name></host:chg>
      </host:update></update>
    expect: {refused: [2001, 2004, 2005, 2102, 2306], unchanged: h}
---
id: rfc5732.rename.no-parent
title: A host cannot be renamed into a domain that is not registered
covers: [rfc5732-1.1-relationship]
given:
  h: shared-host-with-glue
  nowhere: free-domain
  orphan: {kind: new-host, under: "{{nowhere.name}}"}
steps:
  - send: |
      <update><host:update>
        <host:name>{{h.name}}</host:name>
        <host:chg><host:name>{{orphan.name}}</host:name></host:chg>
      </host:update></update>
    expect: {refused: [2102, 2201, 2303, 2305, 2306, 2308], unchanged: h, absent: orphan}
---
id: rfc5732.rename.own-domain-follows
title: The sponsor's domain follows an external host to its new name
covers: [rfc5732-3.2.5-rename-keeps-links]
given: {h: host-in-use, new: new-host}
steps:
  - send: |
      <update><host:update>
        <host:name>{{h.name}}</host:name>
        <host:chg><host:name>{{new.name}}</host:name></host:chg>
      </host:update></update>
    expect: {declined: [2102, 2201, 2304, 2306, 2308]}
  - info: h.user
    expect:
      xpath: {//domain:hostObj: "{{includes new.name}}"}
  - info: h.user
    expect:
      xpath: {//domain:hostObj: "{{excludes h.name}}"}
---
id: rfc5732.rename.other-domain-follows
title: Another registrar's domain follows a subordinate host to its new name
covers: [rfc5732-3.2.5-rename-keeps-links]
given:
  h: host-with-glue
  new: {kind: new-host, under: "{{h.parent.name}}"}
  theirs: {kind: domain, as: b}
steps:
  - as: b
    setup: true
    send: |
      <update><domain:update>
        <domain:name>{{theirs.name}}</domain:name>
        <domain:add><domain:ns>{{h.ref}}</domain:ns></domain:add>
      </domain:update></update>
    expect: {declined: [2201, 2306, 2308]}
  - send: |
      <update><host:update>
        <host:name>{{h.name}}</host:name>
        <host:chg><host:name>{{new.name}}</host:name></host:chg>
      </host:update></update>
    expect:
      declined: [2102, 2306, 2308]
      changed:
        theirs: {only: ns, xpath: {//domain:hostObj: "{{includes new.name}}"}}
---
id: rfc5732.rename.external-used-by-another
title: An external host that another registrar's domain uses cannot be renamed
covers: [rfc5732-3.2.5-rename-external, rfc5730-3-2305]
given:
  h: host
  new: new-host
  theirs: {kind: domain, as: b}
steps:
  - as: b
    setup: true
    send: |
      <update><domain:update>
        <domain:name>{{theirs.name}}</domain:name>
        <domain:add><domain:ns>{{h.ref}}</domain:ns></domain:add>
      </domain:update></update>
    # Where each registrar has external hosts of its own, the situation cannot arise.
    expect: {declined: [2201, 2303, 2306, 2308]}
  - send: |
      <update><host:update>
        <host:name>{{h.name}}</host:name>
        <host:chg><host:name>{{new.name}}</host:name></host:chg>
      </host:update></update>
    expect: {code: 2305, declined: [2102], unchanged: [h, theirs], absent: new}

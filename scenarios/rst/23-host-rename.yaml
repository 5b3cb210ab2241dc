id: rst.epp-23.to-external
title: A host can be renamed to another external name
covers: [rst-23-rename]
given: {old: host, h: new-host}
steps:
  - send: |
      <update><host:update>
        <host:name>{{old.name}}</host:name>
        <host:chg><host:name>{{h.name}}</host:name></host:chg>
      </host:update></update>
    expect: {absent: old}
  - info: h
    expect: {xpath: {//host:infData/host:name: "{{h.name}}"}}
---
id: rst.epp-23.to-own-domain
title: A host can be renamed to another name under a domain of its sponsor's
covers: [rst-23-rename]
given:
  old: host-with-glue
  parent: shared-host-parent
  h: {kind: new-host, under: "{{parent.name}}"}
steps:
  - send: |
      <update><host:update>
        <host:name>{{old.name}}</host:name>
        <host:chg><host:name>{{h.name}}</host:name></host:chg>
      </host:update></update>
    expect: {absent: old}
  - info: h
    expect: {xpath: {//host:infData/host:name: "{{h.name}}"}}
---
id: rst.epp-23.to-foreign-domain
title: A host cannot be renamed into another registrar's domain
covers: [rst-23-rename]
given:
  old: {kind: host, as: b}
  parent: shared-host-parent
  h: {kind: new-host, under: "{{parent.name}}"}
steps:
  - as: b
    send: |
      <update><host:update>
        <host:name>{{old.name}}</host:name>
        <host:add><host:addr>{{ipv4 1}}</host:addr></host:add>
        <host:chg><host:name>{{h.name}}</host:name></host:chg>
      </host:update></update>
    expect: {refused: any, unchanged: old, absent: h}

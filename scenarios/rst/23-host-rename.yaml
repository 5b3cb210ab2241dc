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
title: A host can be renamed into another domain of its sponsor's
covers: [rst-23-rename]
given:
  old: host-with-glue
  parent: domain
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

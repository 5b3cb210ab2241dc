id: rfc5732.info.sponsor
title: Info describes a host to its sponsor, and changes nothing
covers: [rfc5732-3.1.2-answer, rfc5732-2.2-client-ids, rfc5732-3.1.2-transfer-date]
given: {h: shared-host}
steps:
  - send: <info><host:info><host:name>{{h.name}}</host:name></host:info></info>
    expect: {code: 1000, golden: rfc5732/info.xml, unchanged: h}
---
id: rfc5732.info.other-registrar
title: Another registrar is told the truth about a host, or is refused
covers: [rfc5732-3.1.2-answer, rfc5732-2.2-client-ids]
given: {h: shared-host-with-glue}
steps:
  - as: b
    send: <info><host:info><host:name>{{h.name}}</host:name></host:info></info>
    expect:
      either:
        - code: 1000
          xpath: {//host:infData/host:name: "{{h.name}}", //host:roid: "{{h.roid}}", //host:clID: "{{a.id}}"}
        - refused: [2201]
---
id: rfc5732.info.unknown
title: Info on a host that does not exist draws 2303
covers: [rfc5732-3.1.2-error]
given: {h: free-host}
steps:
  - send: <info><host:info><host:name>{{h.name}}</host:name></host:info></info>
    expect: {code: 2303}
---
id: rfc5732.info.own-roid
title: Two hosts have different repository ids
covers: [rfc5732-3.1.2-roid]
given: {other: shared-host, h: host}
steps:
  - info: h
    expect:
      xpath: ["//host:roid != {{other.roid}}"]
---
id: rfc5732.info.never-updated
title: A new host shows no update and no transfer
covers: [rfc5732-3.1.2-never-updated, rfc5732-3.1.2-transfer-date]
# The end of a review may count as a modification.
needs: [not pending:create]
given: {h: host}
steps:
  - info: h
    expect:
      xpath:
        //host:crDate: "{{now}}"
        //host:upID: "{{absent}}"
        //host:upDate: "{{absent}}"
        //host:trDate: "{{absent}}"
---
id: rfc5732.info.last-update
title: An updated host shows who updated it and when
covers: [rfc5732-3.1.2-last-update]
given: {h: host-with-glue}
steps:
  - send: |
      <update><host:update>
        <host:name>{{h.name}}</host:name>
        <host:add><host:addr>{{ipv4 2}}</host:addr></host:add>
      </host:update></update>
    setup: true
  - info: h
    expect:
      xpath: {//host:upID: "{{a.id}}", //host:upDate: "{{now}}"}
  - info: h
    expect:
      xpath: {//host:upDate: "{{after h.crDate}}"}

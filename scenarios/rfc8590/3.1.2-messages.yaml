id: rfc8590.message
title: A change by the registry is told with the domain's info and who did what, when
covers: [rfc8590-3.1.2-message, rfc8590-2.4-utc]
given: {d: {kind: domain, name: "{{values.changed_prefix}}{{unique}}.{{zone}}"}}
steps:
  - poll: d
    expect:
      code: 1301
      golden: rfc8590/change.xml
      xpath:
        //resData/domain:infData/domain:name: "{{d.name}}"
        //resData/domain:infData/domain:roid: "{{d.roid}}"
        //changePoll:date: "{{regex '.+Z'}}"
---
id: rfc8590.message.attributes
title: An operation and a case have the attributes that their kind calls for
covers: [rfc8590-2.1-op, rfc8590-2.2-only-state, rfc8590-3.1.2-custom-case]
given: {d: domain-changed-by-registry}
steps:
  - send: <poll op="req"/>
    expect:
      code: 1301
      xpath:
        - not(//changePoll:operation[. = 'transfer' or . = 'restore' or . = 'custom'][not(@op)])
        - not(//changePoll:changeData[@state = 'before'][changePoll:operation = 'create'])
        - not(//changePoll:caseId[@type = 'custom'][not(@name)])
---
id: rfc8590.state.after
title: The state after a change shows the server status, and no state before follows it
covers: [rfc8590-2.2-state, rfc8590-2.2-order]
given: {d: domain-changed-by-registry}
steps:
  - poll: d
    premise: the server tells only of the state before
    expect: {code: 1301, xpath: ["//changePoll:changeData[not(@state = 'before')]"]}
    capture: {message: //msgQ/@id, change: //changePoll:svTRID}
  - send: <poll op="req"/>
    expect: {code: 1301, xpath: ["//domain:status[starts-with(normalize-space(@s), 'server')]"]}
  - {send: '<poll op="ack" msgID="{{message}}"/>', setup: true}
  - send: <poll op="req"/>
    expect: {xpath: {"//changePoll:changeData[@state = 'before']/changePoll:svTRID": "{{excludes change}}"}}

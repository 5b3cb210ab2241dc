# A new domain may have server statuses of its own, so these count them.
id: rfc8590.state.before
title: The state before a change lacks the status that the change added
covers: [rfc8590-2.2-state]
given: {d: domain-changed-by-registry}
steps:
  - send: <poll op="req"/>
    premise: the server does not begin with the state before
    expect: {code: 1301, xpath: {//changePoll:changeData/@state: before}}
    capture: {statuses: "count(//domain:status[starts-with(@s, 'server')])"}
  - info: d
    wait: true
    expect: {xpath: {"count(//domain:status[starts-with(@s, 'server')])": "{{atleast (add statuses 1)}}"}}
---
id: rfc8590.state.after
title: The state after a change has the new status, and the state before does not follow it
covers: [rfc8590-2.2-state, rfc8590-2.2-order]
given: {d: domain-changed-by-registry}
steps:
  - poll: d
    premise: the server tells only of the state before
    expect: {code: 1301, xpath: ["//changePoll:changeData[not(@state = 'before')]"]}
    capture: {message: //msgQ/@id, change: //changePoll:svTRID}
  - info: d
    setup: true
    capture: {statuses: "count(//domain:status[starts-with(@s, 'server')])"}
  - send: <poll op="req"/>
    expect: {code: 1301, xpath: {"count(//domain:status[starts-with(@s, 'server')])": "{{statuses}}"}}
  - {send: '<poll op="ack" msgID="{{message}}"/>', setup: true}
  - send: <poll op="req"/>
    expect: {xpath: {"//changePoll:changeData[@state = 'before']/changePoll:svTRID": "{{excludes change}}"}}

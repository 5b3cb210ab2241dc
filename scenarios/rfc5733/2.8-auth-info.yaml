id: rfc5733.auth-info.change
title: A changed authInfo opens a transfer, and the old one no longer does
covers: [rfc5733-2.8-auth-info, rfc5733-3.2.5-change]
given: {c: contact}
let: {new: "{{secret}}"}
steps:
  - send: |
      <update><contact:update>
        <contact:id>{{c.id}}</contact:id>
        <contact:chg><contact:authInfo><contact:pw>{{new}}</contact:pw></contact:authInfo></contact:chg>
      </contact:update></update>
    expect:
      declined: [2102, 2306, 2308]
      changed:
        c: {only: authInfo, xpath: ["not(//contact:pw[. != '' and . != {{new}}])"]}
  - as: b
    send: |
      <transfer op="request"><contact:transfer>
        <contact:id>{{c.id}}</contact:id>
        <contact:authInfo><contact:pw>{{c.authInfo}}</contact:pw></contact:authInfo>
      </contact:transfer></transfer>
    expect: {refused: [2202], declined: [2101, 2102, 2106, 2304, 2306, 2307, 2308], unchanged: c}
  - as: b
    send: |
      <transfer op="request"><contact:transfer>
        <contact:id>{{c.id}}</contact:id>
        <contact:authInfo><contact:pw>{{new}}</contact:pw></contact:authInfo>
      </contact:transfer></transfer>
    expect:
      declined: [2101, 2102, 2106, 2304, 2306, 2307, 2308]
      xpath: {//contact:reID: "{{b.id}}"}

id: rfc5732.update.add-addresses
title: An update adds addresses of both kinds to those that a host has
covers: [rfc5732-3.2.5-addresses, rfc5732-3.2.5-answer]
given: {h: host-with-glue}
steps:
  - send: |
      <update><host:update>
        <host:name>{{h.name}}</host:name>
        <host:add><host:addr ip="v4">{{ipv4 2}}</host:addr><host:addr ip="v6">{{ipv6 1}}</host:addr></host:add>
      </host:update></update>
    expect:
      code: [1000, 1001]
      declined: [2102, 2306, 2308]
      xpath: [not(//resData)]
      changed:
        h:
          only: addr
          xpath:
            "//host:addr[not(@ip='v6')]": "{{set h.addr (ipv4 2)}}"
            "//host:addr[@ip='v6']": "{{set (ip (ipv6 1))}}"
---
id: rfc5732.update.replace-address
title: One update adds an address and removes another
covers: [rfc5732-3.2.5-addresses]
given: {h: host-with-glue}
steps:
  - send: |
      <update><host:update>
        <host:name>{{h.name}}</host:name>
        <host:add><host:addr>{{ipv4 2}}</host:addr></host:add>
        <host:rem><host:addr>{{h.addr}}</host:addr></host:rem>
      </host:update></update>
    expect:
      changed:
        h: {only: addr, xpath: {//host:addr: "{{set (ipv4 2)}}"}}
---
id: rfc5732.update.remove-respelled-address
title: An IPv6 address is removed however its letters are written
covers: [rfc5732-3.2.5-addresses, rfc5732-2.5-ipv6]
given: {h: host-with-glue}
steps:
  - setup: true
    send: |
      <update><host:update>
        <host:name>{{h.name}}</host:name>
        <host:add><host:addr ip="v6">{{ipv6 1}}</host:addr></host:add>
      </host:update></update>
    expect: {declined: [2102, 2306, 2308]}
  - send: |
      <update><host:update>
        <host:name>{{h.name}}</host:name>
        <host:rem><host:addr ip="v6">{{upper (ipv6 1)}}</host:addr></host:rem>
      </host:update></update>
    expect:
      changed:
        h: {only: addr, xpath: {//host:addr: "{{set h.addr}}"}}
---
id: rfc5732.update.redundant
title: "{{row.what}} leaves the addresses as they were"
covers: [rfc5732-3.2.5-addresses]
given: {h: host-with-glue}
table:
  - {name: add, what: Adding an address that a host has, change: "<host:add><host:addr>{{h.addr}}</host:addr></host:add>"}
  - {name: remove, what: Removing an address that a host lacks, change: "<host:rem><host:addr>{{ipv4 2}}</host:addr></host:rem>"}
steps:
  - send: <update><host:update><host:name>{{h.name}}</host:name>{{xml row.change}}</host:update></update>
    expect:
      either:
        - {refused: [2002, 2004, 2302, 2303, 2306, 2308], unchanged: h}
        - code: [1000, 1001]
          changed:
            h: {only: addr, xpath: {//host:addr: "{{set h.addr}}"}}
---
id: rfc5732.update.remove-last-address
title: A host's last address is either removed or the update is refused
covers: [rfc5732-3.2.5-addresses, rfc5732-3.2.1-address-policy]
given: {h: host-with-glue}
steps:
  - send: |
      <update><host:update>
        <host:name>{{h.name}}</host:name>
        <host:rem><host:addr>{{h.addr}}</host:addr></host:rem>
      </host:update></update>
    expect:
      either:
        - {refused: [2003, 2306, 2308], unchanged: h}
        - code: [1000, 1001]
          changed:
            h: {only: addr, xpath: {//host:addr: "{{absent}}"}}
---
id: rfc5732.update.bad-address
title: A malformed {{row.name}} address stops the whole update
covers: [rfc5732-3.2.5-error, "{{row.covers}}"]
given: {h: shared-host-with-glue}
table:
  - {name: v4, addr: 192.0.2.300, covers: rfc5732-2.5-ipv4}
  - {name: v6, addr: "2001:db8:1:2:3:4:5:6:7", covers: rfc5732-2.5-ipv6}
steps:
  - send: |
      <update><host:update>
        <host:name>{{h.name}}</host:name>
        <host:add>
          <host:addr>{{ipv4 2}}</host:addr>
          <host:addr ip="{{row.name}}">{{row.addr}}</host:addr>
        </host:add>
      </host:update></update>
    expect: {refused: [2001, 2004, 2005, 2306], unchanged: h}
---
id: rfc5732.update.nothing
title: An update with no add, rem or chg is refused
covers: [rfc5732-3.2.5-not-empty]
given: {h: shared-host-with-glue}
steps:
  - send: <update><host:update><host:name>{{h.name}}</host:name></host:update></update>
    bare: true
    expect: {refused: [2001, 2003, 2306], unchanged: h}
---
id: rfc5732.update.unknown
title: An update of a host that does not exist draws 2303
covers: [rfc5732-3.2.5-error]
given: {h: free-host}
steps:
  - send: |
      <update><host:update>
        <host:name>{{h.name}}</host:name>
        <host:add><host:status s="clientUpdateProhibited"/></host:add>
      </host:update></update>
    expect: {code: 2303, absent: h}

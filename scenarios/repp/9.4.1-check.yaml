id: repp.check.free
title: "HEAD on a {{row.name}} that does not exist gives X-REPP-avail: 1"
covers: [repp-9.4.1-check, repp-6-collections]
needs: ["offers:{{row.name}}"]
table: [{name: domain}, {name: host}, {name: contact}]
given: {f: "free-{{row.name}}"}
steps:
  - http: HEAD /{{row.name}}s/{{f.id}}
    expect: {code: 1000, headers: {X-REPP-avail: "1"}}
---
id: repp.check.taken
title: "HEAD on a {{row.name}} that exists gives X-REPP-avail: 0"
covers: [repp-9.4.1-check, repp-6-collections]
table: [{name: domain}, {name: host}, {name: contact}]
given: {s: "shared-{{row.name}}"}
steps:
  - http: HEAD /{{row.name}}s/{{s.id}}
    expect: {code: 1000, headers: {X-REPP-avail: "0"}}

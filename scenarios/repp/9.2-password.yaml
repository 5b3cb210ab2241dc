# Each request carries the password that is then in force, and the run's clean-up puts the target's back.
id: repp.password.change
title: After a PUT of a new password in Base64, that password is accepted
covers: [repp-9.2-password]
let: {new: "{{password}}"}
steps:
  - http: {request: PUT /password, text: "{{base64 new}}"}
    expect: {code: 1000, declined: [2102, 2201, 2306, 2308], headers: {X-REPP-eppcode: "1000"}}
  - http: GET /messages
    expect: {code: [1300, 1301]}
---
id: repp.password.old-refused
title: After a change of password, the old one is refused
covers: [repp-9.2-password, repp-4-stateless]
let: {old: "{{a.password}}", new: "{{password}}"}
steps:
  - http: {request: PUT /password, text: "{{base64 new}}"}
    expect: {code: 1000, declined: [2102, 2201, 2306, 2308]}
  - http: {request: GET /messages, password: "{{old}}"}
    expect: {status: [401, 403]}
---
# Only a warning: the draft's own example sets a password of twice the length that EPP allows.
id: repp.password.too-short
title: A password too short for EPP is refused, and the old one stays
covers: [repp-9.2-password]
let: {new: "{{cut (password) 5}}"}
steps:
  - http: {request: PUT /password, text: "{{base64 new}}"}
    expect:
      either: [{refused: any}, {code: 1000}]
      should: {refused: any}
  - http: GET /messages
    expect: {code: [1300, 1301]}

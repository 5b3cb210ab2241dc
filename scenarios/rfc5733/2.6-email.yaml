id: rfc5733.email.unusual
title: An e-mail address with an apostrophe and a plus sign is stored as it is
covers: [rfc5733-2.6-email, rfc5733-3.2.1-create]
given: {c: new-contact}
let: {email: "o'hara+{{c.email}}"}
steps:
  - send: |
      <create><contact:create>
        <contact:id>{{c.id}}</contact:id>{{c.postal}}<contact:voice>{{c.voice}}</contact:voice>
        <contact:email>{{email}}</contact:email>
        {{c.auth}}
      </contact:create></create>
    expect: {declined: [2306, 2308]}
  - info: c
    expect:
      xpath: {//contact:infData/contact:email: "{{email}}"}
---
id: rfc5733.email.invalid
title: An e-mail address {{row.what}} is refused
covers: [rfc5733-2.6-email, rfc5733-3.2.1-error]
given: {c: new-contact}
table:
  - {name: empty, what: that is empty, email: ""}
  - {name: no-at-sign, what: with no at sign, email: robin.example.com}
  - {name: no-local-part, what: with nothing before the at sign, email: "@example.com"}
  - {name: no-domain, what: with nothing after the at sign, email: robin@}
steps:
  - send: |
      <create><contact:create>
        <contact:id>{{c.id}}</contact:id>{{c.postal}}<contact:voice>{{c.voice}}</contact:voice>
        <contact:email>{{row.email}}</contact:email>
        {{c.auth}}
      </contact:create></create>
    expect: {refused: [2001, 2003, 2004, 2005, 2306], absent: c}

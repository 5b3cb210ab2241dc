id: rst.epp-07.empty-id
title: A contact with an empty id is refused
covers: [rst-07-invalid]
needs: [data-model:maximum]
given: {c: new-contact}
steps:
  - send: |
      <create><contact:create>
        <contact:id></contact:id>
        {{c.postal}}<contact:voice>{{c.voice}}</contact:voice><contact:email>{{c.email}}</contact:email>{{c.auth}}
      </contact:create></create>
    expect: {refused: any}
---
id: rst.epp-07.postal
title: A contact with an empty {{row.what}} is refused
covers: [rst-07-invalid]
needs: [data-model:maximum]
given: {c: new-contact}
table:
  - {name: empty-type, what: postal type, type: "", cc: "{{c.cc}}"}
  - {name: empty-country, what: country, type: "{{c.type}}", cc: ""}
steps:
  - send: |
      <create><contact:create>
        <contact:id>{{c.id}}</contact:id>
        <contact:postalInfo type="{{row.type}}">
          <contact:name>{{c.person}}</contact:name>
          <contact:addr>
            <contact:street>{{c.street}}</contact:street><contact:city>{{c.city}}</contact:city>
            <contact:sp>{{c.sp}}</contact:sp><contact:pc>{{c.pc}}</contact:pc><contact:cc>{{row.cc}}</contact:cc>
          </contact:addr>
        </contact:postalInfo>
        <contact:voice>{{c.voice}}</contact:voice><contact:email>{{c.email}}</contact:email>{{c.auth}}
      </contact:create></create>
    expect: {refused: any, absent: c}
---
id: rst.epp-07.voice
title: A contact with a voice number {{row.what}} is refused
covers: [rst-07-invalid]
needs: [data-model:maximum]
given: {c: new-contact}
table:
  - {name: bare-digits, what: of bare digits, number: "5035550173"}
  - {name: fifteen-digits, what: with 15 digits after the dot, number: "+1.503555017312345"}
  - {name: letter-in-code, what: with a letter in its country code, number: "+l.5035550173"}
  - {name: letter-in-number, what: with a letter after the dot, number: "+1.503555O173"}
  - {name: empty, what: that is empty, number: ""}
steps:
  - send: |
      <create><contact:create>
        <contact:id>{{c.id}}</contact:id>{{c.postal}}
        <contact:voice>{{row.number}}</contact:voice>
        <contact:email>{{c.email}}</contact:email>{{c.auth}}
      </contact:create></create>
    expect: {refused: any, absent: c}
---
id: rst.epp-07.fax
title: A contact with a fax number {{row.what}} is refused
covers: [rst-07-invalid]
needs: [data-model:maximum]
given: {c: new-contact}
table:
  - {name: no-dot, what: with no dot, number: "+15035550173"}
  - {name: long-country-code, what: with a country code of four digits, number: "+1503.5550173"}
  - {name: bare-digits, what: of bare digits, number: "5035550173"}
  - {name: no-digits, what: that ends at the dot, number: "+1."}
  - {name: fifteen-digits, what: with 15 digits after the dot, number: "+1.503555017312345"}
  - {name: letter-in-code, what: with a letter in its country code, number: "+l.5035550173"}
  - {name: letter-in-number, what: with a letter after the dot, number: "+1.503555O173"}
steps:
  - send: |
      <create><contact:create>
        <contact:id>{{c.id}}</contact:id>{{c.postal}}<contact:voice>{{c.voice}}</contact:voice>
        <contact:fax>{{row.number}}</contact:fax>
        <contact:email>{{c.email}}</contact:email>{{c.auth}}
      </contact:create></create>
    expect: {refused: any, absent: c}
---
id: rst.epp-07.email
title: A contact with an e-mail address {{row.what}} is refused
covers: [rst-07-invalid]
needs: [data-model:maximum]
given: {c: new-contact}
table:
  - {name: bare-word, what: that is one word, email: "robin"}
  - {name: at-sign-alone, what: that is an at sign alone, email: "@"}
  - {name: long-local-part, what: with 65 characters before the at sign, email: "{{pad 'robin' 65}}@example.com"}
steps:
  - send: |
      <create><contact:create>
        <contact:id>{{c.id}}</contact:id>{{c.postal}}<contact:voice>{{c.voice}}</contact:voice>
        <contact:email>{{row.email}}</contact:email>
        {{c.auth}}
      </contact:create></create>
    expect: {refused: any, absent: c}

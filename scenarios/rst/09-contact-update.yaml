id: rst.epp-09.postal-change
title: An update changes the name and address of the {{row.name}} form
covers: [rst-09-change]
needs: [data-model:maximum, "postal:{{row.name}}"]
given: {c: new-contact}
table:
  - {name: int}
  - {name: loc}
steps:
  - send: |
      <create><contact:create>
        <contact:id>{{c.id}}</contact:id>
        <contact:postalInfo type="{{row.name}}">
          <contact:name>{{c.person}}</contact:name>
          <contact:addr>
            <contact:street>{{c.street}}</contact:street><contact:city>{{c.city}}</contact:city>
            <contact:sp>{{c.sp}}</contact:sp><contact:pc>{{c.pc}}</contact:pc><contact:cc>{{c.cc}}</contact:cc>
          </contact:addr>
        </contact:postalInfo>
        <contact:voice>{{c.voice}}</contact:voice><contact:email>{{c.email}}</contact:email>{{c.auth}}
      </contact:create></create>
    # A registry may want the localized form only beside the other.
    expect: {declined: [2003, 2102, 2306, 2308]}
  - send: |
      <update><contact:update>
        <contact:id>{{c.id}}</contact:id>
        <contact:chg><contact:postalInfo type="{{row.name}}">
          <contact:name>Sam Checker</contact:name>
          <contact:addr>
            <contact:street>{{c.street}}</contact:street><contact:city>Lakeview</contact:city>
            <contact:sp>{{c.sp}}</contact:sp><contact:pc>{{c.pc}}</contact:pc><contact:cc>{{c.cc}}</contact:cc>
          </contact:addr>
        </contact:postalInfo></contact:chg>
      </contact:update></update>
    expect:
      changed:
        c:
          only: postalInfo
          xpath:
            "//contact:postalInfo[@type={{row.name}}]/contact:name": Sam Checker
            "//contact:postalInfo[@type={{row.name}}]//contact:city": Lakeview
---
id: rst.epp-09.email-change
title: An update changes the e-mail address, which no registry may decline
covers: [rst-09-change]
needs: [data-model:maximum]
given: {c: contact}
steps:
  - send: |
      <update><contact:update>
        <contact:id>{{c.id}}</contact:id>
        <contact:chg><contact:email>sam.{{c.email}}</contact:email></contact:chg>
      </contact:update></update>
    expect:
      changed: {c: {only: email, xpath: {//contact:infData/contact:email: "sam.{{c.email}}"}}}
---
id: rst.epp-09.postal
title: A contact's update to {{row.what}} is refused
covers: [rst-09-invalid]
needs: [data-model:maximum]
given: {c: shared-contact}
table:
  - {name: unknown-type, what: an unknown postal type, type: intl, part: "<contact:name>Sam Checker</contact:name>"}
  - {name: empty-type, what: an empty postal type, type: "", part: "<contact:name>Sam Checker</contact:name>"}
  - {name: empty-name, what: an empty name, type: "{{c.type}}", part: "<contact:name></contact:name>"}
  - {name: long-org, what: an org of 256 characters, type: "{{c.type}}", part: "<contact:org>{{pad c.org 256}}</contact:org>"}
steps:
  - send: |
      <update><contact:update>
        <contact:id>{{c.id}}</contact:id>
        <contact:chg><contact:postalInfo type="{{row.type}}">{{xml row.part}}</contact:postalInfo></contact:chg>
      </contact:update></update>
    expect: {refused: any, unchanged: c}
---
id: rst.epp-09.address
title: A contact's update to an address with {{row.what}} is refused
covers: [rst-09-invalid]
needs: [data-model:maximum]
given: {c: shared-contact}
table:
  - {name: long-street, what: a street of 256 characters, street: "{{pad c.street 256}}", city: "{{c.city}}", cc: "{{c.cc}}"}
  - {name: empty-city, what: an empty city, street: "{{c.street}}", city: "", cc: "{{c.cc}}"}
  - {name: long-city, what: a city of 256 characters, street: "{{c.street}}", city: "{{pad c.city 256}}", cc: "{{c.cc}}"}
  - {name: empty-country, what: an empty country, street: "{{c.street}}", city: "{{c.city}}", cc: ""}
  - {name: one-letter-country, what: a country of one letter, street: "{{c.street}}", city: "{{c.city}}", cc: "N"}
  - {name: three-letter-country, what: a country of three letters, street: "{{c.street}}", city: "{{c.city}}", cc: "NZL"}
steps:
  - send: |
      <update><contact:update>
        <contact:id>{{c.id}}</contact:id>
        <contact:chg><contact:postalInfo type="{{c.type}}">
          <contact:name>{{c.person}}</contact:name>
          <contact:addr>
            <contact:street>{{row.street}}</contact:street><contact:city>{{row.city}}</contact:city>
            <contact:sp>{{c.sp}}</contact:sp><contact:pc>{{c.pc}}</contact:pc><contact:cc>{{row.cc}}</contact:cc>
          </contact:addr>
        </contact:postalInfo></contact:chg>
      </contact:update></update>
    expect: {refused: any, unchanged: c}
---
id: rst.epp-09.phone
title: A contact's update to a {{row.element}} number {{row.what}} is refused
covers: [rst-09-invalid]
needs: [data-model:maximum]
given: {c: shared-contact}
table:
  - {name: voice-no-dot, element: voice, what: with no dot, number: "+15035550173"}
  - {name: voice-long-country-code, element: voice, what: with a country code of four digits, number: "+1503.5550173"}
  - {name: voice-no-digits, element: voice, what: that ends at the dot, number: "+1."}
  - {name: voice-fifteen-digits, element: voice, what: with 15 digits after the dot, number: "+1.503555017312345"}
  - {name: voice-letter-in-code, element: voice, what: with a letter in its country code, number: "+l.5035550173"}
  - {name: voice-letter-in-number, element: voice, what: with a letter after the dot, number: "+1.503555O173"}
  - {name: fax-no-dot, element: fax, what: with no dot, number: "+15035550173"}
  - {name: fax-long-country-code, element: fax, what: with a country code of four digits, number: "+1503.5550173"}
  - {name: fax-bare-digits, element: fax, what: of bare digits, number: "5035550173"}
  - {name: fax-no-digits, element: fax, what: that ends at the dot, number: "+1."}
  - {name: fax-fifteen-digits, element: fax, what: with 15 digits after the dot, number: "+1.503555017312345"}
  - {name: fax-letter-in-code, element: fax, what: with a letter in its country code, number: "+l.5035550173"}
  - {name: fax-letter-in-number, element: fax, what: with a letter after the dot, number: "+1.503555O173"}
steps:
  - send: |
      <update><contact:update>
        <contact:id>{{c.id}}</contact:id>
        <contact:chg><contact:{{xml row.element}}>{{row.number}}</contact:{{xml row.element}}></contact:chg>
      </contact:update></update>
    expect: {refused: any, unchanged: c}
---
id: rst.epp-09.email
title: A contact's update to an e-mail address {{row.what}} is refused
covers: [rst-09-invalid]
needs: [data-model:maximum]
given: {c: shared-contact}
table:
  - {name: bare-word, what: that is one word, email: "robin"}
  - {name: at-sign-alone, what: that is an at sign alone, email: "@"}
  - {name: long-local-part, what: with 65 characters before the at sign, email: "{{pad 'robin' 65}}@example.com"}
  - {name: no-local-part, what: with nothing before the at sign, email: "@example.com"}
steps:
  - send: |
      <update><contact:update>
        <contact:id>{{c.id}}</contact:id>
        <contact:chg><contact:email>{{row.email}}</contact:email></contact:chg>
      </contact:update></update>
    expect: {refused: any, unchanged: c}

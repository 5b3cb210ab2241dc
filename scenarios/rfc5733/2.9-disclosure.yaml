id: rfc5733.disclose.create
title: Info does not contradict a create's wish to {{row.name}} a name, an address and a number
covers: [rfc5733-2.9-review, rfc5733-2.9-flag]
given: {c: new-contact}
table:
  - {name: withhold, flag: "0", contrary: "@flag='1' or @flag='true'"}
  - {name: publish, flag: "true", contrary: "@flag='0' or @flag='false'"}
steps:
  - send: |
      <create><contact:create>
        <contact:id>{{c.id}}</contact:id>
        {{c.postal}}<contact:voice>{{c.voice}}</contact:voice><contact:email>{{c.email}}</contact:email>{{c.auth}}
        <contact:disclose flag="{{row.flag}}">
          <contact:name type="{{c.type}}"/><contact:addr type="{{c.type}}"/><contact:voice/>
        </contact:disclose>
      </contact:create></create>
    expect: {declined: [2102, 2306, 2308]}
  # A wish that matches the server's default is no exception, and need not show.
  - info: c
    expect:
      xpath:
        - //contact:infData
        - not(//contact:disclose[{{xml row.contrary}}][contact:voice or contact:name/@type={{c.type}} or contact:addr/@type={{c.type}}])
      should:
        xpath:
          - not(//contact:disclose[contact:voice][not(contact:name/@type={{c.type}} and contact:addr/@type={{c.type}})])
---
id: rfc5733.disclose.reverse
title: Info tells a wish to withhold the e-mail address from a wish to publish it
covers: [rfc5733-2.9-review, rfc5733-2.9-flag, rfc5733-3.2.5-change]
given: {c: contact}
steps:
  - send: |
      <update><contact:update>
        <contact:id>{{c.id}}</contact:id>
        <contact:chg><contact:disclose flag="false"><contact:email/></contact:disclose></contact:chg>
      </contact:update></update>
    expect: {declined: [2102, 2306, 2308]}
  - info: c
    expect:
      xpath: ["not(//contact:disclose[@flag='1' or @flag='true']/contact:email)"]
    capture: {withheld: count(//contact:disclose/contact:email)}
  - send: |
      <update><contact:update>
        <contact:id>{{c.id}}</contact:id>
        <contact:chg><contact:disclose flag="1"><contact:email/></contact:disclose></contact:chg>
      </contact:update></update>
    expect:
      declined: [2102, 2306, 2308]
      changed:
        c:
          only: disclose
          xpath:
            - not(//contact:disclose[@flag='0' or @flag='false']/contact:email)
            # One of the two wishes departs from the default, so it has to show.
            - "{{withheld}} = '1' or //contact:disclose/contact:email"
---
id: rfc5733.disclose.kept
title: A disclosure preference outlasts an update of something else
covers: [rfc5733-2.9-review, rfc5733-3.2.5-change]
given: {c: contact}
steps:
  - setup: true
    send: |
      <update><contact:update>
        <contact:id>{{c.id}}</contact:id>
        <contact:chg><contact:disclose flag="0"><contact:voice/><contact:email/></contact:disclose></contact:chg>
      </contact:update></update>
    expect: {declined: [2102, 2306, 2308]}
  - send: |
      <update><contact:update>
        <contact:id>{{c.id}}</contact:id>
        <contact:chg><contact:email>new.{{c.email}}</contact:email></contact:chg>
      </contact:update></update>
    expect:
      changed:
        c: {only: email, xpath: {//contact:infData/contact:email: "new.{{c.email}}"}}
---
id: rfc5733.disclose.invalid
title: A disclose element {{row.what}} is refused
covers: ["{{row.covers}}"]
given: {c: shared-contact}
table:
  - name: no-flag
    what: with no flag
    disclose: <contact:disclose><contact:email/></contact:disclose>
    covers: rfc5733-2.9-flag
  - name: flag-not-boolean
    what: whose flag is not a boolean
    disclose: <contact:disclose flag="no"><contact:email/></contact:disclose>
    covers: rfc5733-2.9-flag
  - name: name-without-type
    what: that does not say which form of the name it means
    disclose: <contact:disclose flag="0"><contact:name/></contact:disclose>
    covers: rfc5733-4-schema
  # The schema allows this one; the text does not.
  - name: empty
    what: that names nothing
    disclose: <contact:disclose flag="0"/>
    covers: rfc5733-2.9-not-empty
steps:
  - send: |
      <update><contact:update>
        <contact:id>{{c.id}}</contact:id>
        <contact:chg>{{xml row.disclose}}</contact:chg>
      </contact:update></update>
    expect: {refused: [2001, 2003, 2004, 2005, 2102, 2306, 2308], unchanged: c}

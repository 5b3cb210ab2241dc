# No client can make a server find an event, so those that come are judged. A failed login makes one likelier.
# For TLS events the RFC's text asks for name and its example has value, so either will do.
id: rfc8807.events.attributes
title: Each event has the attributes that its type calls for
covers: [rfc8807-3.1-expiry, rfc8807-3.1-name]
steps:
  - {connect: fresh, when: ["opt-in:failed-logins"], setup: true}
  - when: ["opt-in:failed-logins"]
    send: <login><clID>{{a.id}}</clID><pw>{{password}}</pw>{{login.options}}{{login.services}}</login>
    expect: {answered: true}
  - {disconnect: true, when: ["opt-in:failed-logins"]}
  - connect: login
    expect:
      code: 1000
      xpath:
        - not(//loginSec:event[@type = 'password' or @type = 'certificate'][not(@exDate)])
        - not(//loginSec:event[@type = 'stat' or @type = 'custom'][not(@name)])
        - not(//loginSec:event[@type = 'cipher' or @type = 'tlsProtocol'][not(@name or @value)])
---
# The server says itself what counts as an event, so silence only warns.
id: rfc8807.events.weak-password
title: A new password refused as too weak is reported as an event, and the old one stays
covers: [rfc8807-4.1-events]
needs: ["opt-in:password-change", "opt-in:failed-logins"]
let: {old: "{{a.password}}"}
steps:
  - {connect: fresh, setup: true}
  - send: |
      <login><clID>{{a.id}}</clID><pw>[LOGIN-SECURITY]</pw><newPW>[LOGIN-SECURITY]</newPW>{{login.options}}{{login.services}}</login>
      <extension><loginSec:loginSec>
        <loginSec:pw>{{old}}</loginSec:pw><loginSec:newPW>{{lower (cut (password) 7)}}</loginSec:newPW>
      </loginSec:loginSec></extension>
    expect:
      declined: [1000, 2102, 2201]
      refused: any
      should: {xpath: {//loginSec:event/@type: "{{includes 'newPW'}}"}}
  - disconnect: true
  - connect: login

id: rfc8748.premium.plain-check
title: A name whose fee must be agreed is unavailable in a plain check
covers: [rfc8748-4-unavailable]
steps:
  - send: <check><domain:check><domain:name>{{values.premium_name}}</domain:name></domain:check></check>
    expect: {xpath: {//domain:name/@avail: "{{false}}"}}
---
id: rfc8748.premium.no-fee
title: A create of that name without the fee gets 2003
covers: [rfc8748-4-required]
given: {n: {kind: quoted-name, name: "{{values.premium_name}}"}}
steps:
  - send: "{{n.create}}"
    expect: {code: 2003, absent: n}
---
id: rfc8748.premium.standard-fee
title: A create of that name at an ordinary name's fee gets 2004
covers: [rfc8748-4-too-low]
given: {plain: {kind: quoted-name, name: ""}, n: {kind: quoted-name, name: "{{values.premium_name}}"}}
steps:
  - send: "{{n.create}}<extension><fee:create><fee:currency>{{n.currency}}</fee:currency><fee:fee>{{plain.price}}</fee:fee></fee:create></extension>"
    expect: {code: 2004, absent: n}

id: rfc5733.renew.unmapped
title: There is no renew for a contact
covers: [rfc5733-3.2.3-no-renew]
given: {c: shared-contact}
steps:
  - send: <renew><contact:renew><contact:id>{{c.id}}</contact:id></contact:renew></renew>
    expect: {refused: [2000, 2001, 2101, 2307], unchanged: c}

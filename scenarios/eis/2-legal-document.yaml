# Other cases get their document from the dialect; `bare` leaves it out.
id: eis.legal-document.create
title: A domain is not created with {{row.what}}
covers: [eis-2-legal-document]
given: {n: new-domain}
table:
  - {name: missing, what: no legal document}
  - {name: empty, what: an extension that holds no document, extension: <extension><eis:extdata/></extension>}
  - name: not-base64
    what: a document that is not base64
    extension: <extension><eis:extdata><eis:legalDocument type="ddoc">signed, by hand!</eis:legalDocument></eis:extdata></extension>
steps:
  - send: "{{n.create}}{{xml row.extension}}"
    bare: true
    expect: {refused: any, absent: n}
---
id: eis.legal-document.delete
title: A domain is not deleted without a legal document
covers: [eis-2-legal-document]
given: {d: domain}
steps:
  - send: <delete><domain:delete><domain:name>{{d.name}}</domain:name></domain:delete></delete>
    bare: true
    expect: {refused: any, unchanged: d}
---
id: eis.legal-document.renew
title: A domain is not renewed without a legal document
covers: [eis-2-legal-document]
given: {d: {kind: domain, for: renew}}
steps:
  - send: |
      <renew><domain:renew>
        <domain:name>{{d.name}}</domain:name>
        <domain:curExpDate>{{day d.exDate}}</domain:curExpDate><domain:period unit="y">1</domain:period>
      </domain:renew></renew>
    bare: true
    expect: {refused: any, unchanged: d}
---
id: eis.legal-document.transfer
title: A domain is not transferred without a legal document
covers: [eis-2-legal-document]
given: {d: {kind: domain, for: transfer}}
steps:
  - as: b
    send: |
      <transfer op="request"><domain:transfer>
        <domain:name>{{d.name}}</domain:name><domain:authInfo>{{d.authInfo}}</domain:authInfo>
      </domain:transfer></transfer>
    bare: true
    expect: {refused: any, unchanged: d}
---
id: eis.legal-document.contact-update
title: A contact is not updated without a legal document
covers: [eis-2-legal-document]
given: {c: contact}
steps:
  - send: |
      <update><contact:update>
        <contact:id>{{c.id}}</contact:id><contact:chg><contact:voice>+372.7000009</contact:voice></contact:chg>
      </contact:update></update>
    bare: true
    expect: {refused: any, unchanged: c}

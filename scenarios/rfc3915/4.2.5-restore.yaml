id: rfc3915.restore.request
title: A restore request with an empty {{row.name}} leads to pendingRestore
covers: [rfc3915-2-request, rfc3915-4.2.5-request-reply, rfc3915-4.2.5-empty-element]
given: {d: domain-in-redemption}
table: [{name: chg}, {name: add}]
steps:
  - send: |
      <update><domain:update><domain:name>{{d.name}}</domain:name><domain:{{row.name}}/></domain:update></update>
      <extension><rgp:update><rgp:restore op="request"/></rgp:update></extension>
    expect:
      declined: [2003, 2104]
      golden: rfc3915/restore-requested.xml
      changed:
        d:
          only: [status, exDate, rgp:infData] # a registry may lift a hold of its own now
          xpath:
            //domain:status/@s: "{{includes 'pendingDelete'}}"
            //rgp:rgpStatus/@s: "{{includes 'pendingRestore'}}"
---
id: rfc3915.restore.report
title: A report {{row.what}} completes the restore
covers: [rfc3915-2-report, rfc3915-4.2.5-report-reply, rfc3915-3.2-free-form]
given: {d: domain-in-restore}
table:
  - {name: text, what: in plain text, data: "Held as {{d.name}}", lang: en}
  - {name: markup, what: with markup and another language, data: 'Held as <n xmlns="urn:example:whois">{{d.name}}</n>', lang: nl}
steps:
  - send: |
      <update><domain:update><domain:name>{{d.name}}</domain:name><domain:chg/></domain:update></update>
      <extension><rgp:update><rgp:restore op="report"><rgp:report>
        <rgp:preData>{{xml row.data}}</rgp:preData>
        <rgp:postData>{{xml row.data}}</rgp:postData>
        <rgp:delTime>{{moment}}</rgp:delTime>
        <rgp:resTime>{{moment}}</rgp:resTime>
        <rgp:resReason>Deleted in a conformance test.</rgp:resReason>
        <rgp:statement lang="{{row.lang}}">The name is not restored for the registrar to use or sell.</rgp:statement>
        <rgp:statement>This report is true as far as the registrar knows.</rgp:statement>
        <rgp:other>Made by eppspec.</rgp:other>
      </rgp:report></rgp:restore></rgp:update></extension>
    expect:
      code: 1000
      declined: [1001, 2102, 2306] # the report is reviewed, or is wanted by other means
      xpath: [not(//rgp:upData)]
      changed:
        d:
          only: [status, exDate, rgp:infData]
          xpath:
            //domain:status/@s: "{{excludes 'pendingDelete'}}"
            //rgp:rgpStatus/@s: "{{excludes 'redemptionPeriod' 'pendingRestore' 'pendingDelete'}}"
---
id: rfc3915.restore.report-missing
title: The operation report without a report is refused
covers: [rfc3915-4.2.5-report-by-op]
given: {d: domain-in-restore}
steps:
  - send: |
      <update><domain:update><domain:name>{{d.name}}</domain:name><domain:chg/></domain:update></update>
      <extension><rgp:update><rgp:restore op="report"/></rgp:update></extension>
    expect: {refused: [2001, 2003, 2005, 2102, 2306], unchanged: d}
---
# The rule is put to the client, so a server that lets it pass only gets a warning.
id: rfc3915.restore.request-with-report
title: The operation request with a report is refused
covers: [rfc3915-4.2.5-report-by-op]
given: {d: domain-in-redemption}
steps:
  - send: |
      <update><domain:update><domain:name>{{d.name}}</domain:name><domain:chg/></domain:update></update>
      <extension><rgp:update><rgp:restore op="request"><rgp:report>
        <rgp:preData>{{d.name}}</rgp:preData>
        <rgp:postData>{{d.name}}</rgp:postData>
        <rgp:delTime>{{moment}}</rgp:delTime>
        <rgp:resTime>{{moment}}</rgp:resTime>
        <rgp:resReason>Deleted in a conformance test.</rgp:resReason>
        <rgp:statement>The name is not restored for the registrar to use or sell.</rgp:statement>
        <rgp:statement>This report is true as far as the registrar knows.</rgp:statement>
      </rgp:report></rgp:restore></rgp:update></extension>
    expect:
      either:
        - {refused: any, unchanged: d}
        - {code: [1000, 1001]}
      should: {refused: [2001, 2002, 2003, 2004, 2005, 2102, 2306]}
---
id: rfc3915.restore.with-change
title: A restore request does not change the domain on the side
covers: [rfc3915-4.2.5-no-change]
given: {d: domain-in-redemption}
steps:
  - send: |
      <update><domain:update>
        <domain:name>{{d.name}}</domain:name>
        <domain:add><domain:status s="clientRenewProhibited"/></domain:add>
        <domain:chg/>
      </domain:update></update>
      <extension><rgp:update><rgp:restore op="request"/></rgp:update></extension>
    expect:
      either:
        - {refused: any, unchanged: d}
        - {code: [1000, 1001], changed: {d: {only: [status, exDate, rgp:infData], xpath: {//domain:status/@s: "{{excludes 'clientRenewProhibited'}}"}}}}
---
id: rfc3915.restore.other-registrar
title: Another registrar cannot restore a domain
covers: [rfc3915-8-sponsor-only]
given: {d: domain-in-redemption}
steps:
  - as: b
    send: |
      <update><domain:update><domain:name>{{d.name}}</domain:name><domain:chg/></domain:update></update>
      <extension><rgp:update><rgp:restore op="request"/></rgp:update></extension>
    expect: {refused: [2201, 2202], unchanged: d}
---
id: rfc3915.restore.not-deleted
title: A domain that was not deleted cannot be restored
covers: [rfc3915-2-only-in-redemption]
given: {d: domain}
steps:
  - send: |
      <update><domain:update><domain:name>{{d.name}}</domain:name><domain:chg/></domain:update></update>
      <extension><rgp:update><rgp:restore op="request"/></rgp:update></extension>
    expect: {refused: [2002, 2003, 2304, 2306, 2308], unchanged: d}
---
id: rfc3915.restore.too-late
title: A domain that is past its redemption period cannot be restored
covers: [rfc3915-2-only-in-redemption]
given: {d: {kind: domain, prepared: pendingDelete}}
steps:
  - send: |
      <update><domain:update><domain:name>{{d.name}}</domain:name><domain:chg/></domain:update></update>
      <extension><rgp:update><rgp:restore op="request"/></rgp:update></extension>
    expect: {refused: [2002, 2003, 2304, 2306, 2308], unchanged: d}

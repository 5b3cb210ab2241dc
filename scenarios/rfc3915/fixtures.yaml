# A new domain is usually purged at once, so the target lends one that is past its add grace period.
# The run restores it afterwards.
fixture: domain-in-redemption
given: {it: {kind: domain, prepared: restorable}}
steps:
  - send: <delete><domain:delete><domain:name>{{it.name}}</domain:name></domain:delete></delete>
    pending: keep
  - info: it
    premise: the deleted domain is not in its redemption period
    expect: {xpath: {//rgp:rgpStatus/@s: "{{includes 'redemptionPeriod'}}"}}
---
fixture: domain-in-restore
given: {it: domain-in-redemption}
steps:
  - send: |
      <update><domain:update><domain:name>{{it.name}}</domain:name><domain:chg/></domain:update></update>
      <extension><rgp:update><rgp:restore op="request"/></rgp:update></extension>
    expect: {declined: [2003, 2104]} # the server wants its fee agreed, or paid
  - info: it
    premise: the server restores without waiting for a report
    expect: {xpath: {//rgp:rgpStatus/@s: "{{includes 'pendingRestore'}}"}}

id: repp.create
title: "POST to the {{row.name}}s creates one"
covers: [repp-9.5.1-create, repp-6-collections]
needs: ["offers:{{row.name}}"]
table: [{name: domain}, {name: host}, {name: contact}]
given: {n: "new-{{row.name}}"}
steps:
  - http: {request: "POST /{{row.name}}s", body: "{{n.create}}"}
    expect: {code: [1000, 1001], xpath: {"//{{xml row.name}}:creData/*[1]": "{{n.id}}"}}
  - http: GET /{{row.name}}s/{{n.id}}
    expect: {code: 1000, xpath: {"//{{xml row.name}}:infData/*[1]": "{{n.id}}"}}
---
id: repp.update
title: "PUT on a {{row.name}} updates it"
covers: [repp-9.5.4-update]
table:
  - {name: domain, key: name}
  - {name: host, key: name}
  - {name: contact, key: id}
given: {o: "{{row.name}}"}
steps:
  - http:
      request: PUT /{{row.name}}s/{{o.id}}
      body: |
        <update><{{row.name}}:update>
          <{{row.name}}:{{row.key}}>{{o.id}}</{{row.name}}:{{row.key}}>
          <{{row.name}}:add><{{row.name}}:status s="clientDeleteProhibited"/></{{row.name}}:add>
        </{{row.name}}:update></update>
    expect:
      code: [1000, 1001]
      declined: [2102, 2306, 2308]
      changed: {o: {only: status, xpath: {"//{{xml row.name}}:status/@s": "{{includes 'clientDeleteProhibited'}}"}}}
      should: {body: epp}
---
# Section 9.5.2 lists a payload, and section 8.3 makes every body optional.
id: repp.delete
title: "DELETE on a {{row.name}} deletes it"
covers: [repp-9.5.2-delete]
table: [{name: domain}, {name: host}, {name: contact}]
given: {o: "{{row.name}}"}
steps:
  - http: DELETE /{{row.name}}s/{{o.id}}
    expect: {code: [1000, 1001], gone: o, should: {body: epp}}
---
id: repp.renew
title: PUT on a domain's validity renews it
covers: [repp-9.5.3-renew]
needs: [period-room]
given: {d: {kind: domain, for: renew}}
let: {due: "{{shift d.exDate policy.periods.min 'y'}}"}
steps:
  - http:
      request: PUT /domains/{{d.name}}/validity
      body: |
        <renew><domain:renew>
          <domain:name>{{d.name}}</domain:name>
          <domain:curExpDate>{{day d.exDate}}</domain:curExpDate>
          <domain:period unit="y">{{policy.periods.min}}</domain:period>
        </domain:renew></renew>
    expect:
      code: [1000, 1001]
      declined: [2101, 2102, 2105, 2306]
      xpath: {//domain:renData/domain:name: "{{d.name}}"}
      changed: {d: {only: [exDate, "rgp:infData"], xpath: {//domain:exDate: "{{around due}}"}}}

id: repp.patch
title: An update sent by PATCH is refused and changes nothing
covers: [repp-8.1-no-patch]
given: {d: domain}
steps:
  - http:
      request: PATCH /domains/{{d.name}}
      body: |
        <update><domain:update>
          <domain:name>{{d.name}}</domain:name>
          <domain:add><domain:status s="clientHold"/></domain:add>
        </domain:update></update>
    expect:
      either: [{status: [4xx, 501]}, {refused: any}]
      unchanged: d

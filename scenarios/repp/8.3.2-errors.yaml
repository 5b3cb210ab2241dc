id: repp.error.unknown-object
title: Info on a domain that does not exist gets 2303 with status 200
covers: [repp-8.3.2-status]
given: {f: free-domain}
steps:
  - http: GET /domains/{{f.name}}
    expect: {status: 200, code: 2303}
---
id: repp.error.object-exists
title: A create of a domain that exists gets 2302 with status 200
covers: [repp-8.3.2-status]
given: {d: shared-domain}
steps:
  - http: {request: POST /domains, body: "{{d.create}}"}
    expect: {status: 200, code: 2302}
---
# A server may refuse for another true reason, or hide that the domain exists.
id: repp.error.not-sponsor
title: Another registrar's delete gets 401 in place of 2201
covers: [repp-8.3.2-replaced-codes]
given: {d: domain}
steps:
  - as: b
    http: DELETE /domains/{{d.name}}
    expect:
      either: [{status: 401}, {status: 200, code: [2303, 2304, 2306, 2308]}]
      unchanged: d
---
id: repp.error.wrong-auth-info
title: A transfer request with wrong authInfo gets 401 in place of 2202
covers: [repp-8.3.2-replaced-codes]
given: {d: {kind: domain, for: transfer}}
steps:
  - as: b
    http:
      request: POST /domains/{{d.name}}/transfer
      body: |
        <transfer op="request"><domain:transfer>
          <domain:name>{{d.name}}</domain:name>
          <domain:authInfo><domain:pw>{{secret}}</domain:pw></domain:authInfo>
        </domain:transfer></transfer>
    expect:
      either: [{status: [401, 501]}, {status: 200, code: [2106, 2304, 2306, 2308]}]
      unchanged: d
---
# A server that validates first says 2001.
id: repp.error.unknown-command
title: A command that EPP does not define gets 400 in place of 2000
covers: [repp-8.3.2-replaced-codes]
steps:
  - http:
      request: POST /domains
      body: <epp xmlns="urn:ietf:params:xml:ns:epp-1.0"><command><inspect/><clTRID>{{clTRID}}</clTRID></command></epp>
    expect:
      either: [{status: 400}, {status: 200, code: 2001}]
---
# Hosts are not transferred, so a server may just as well know no such resource.
id: repp.error.unimplemented-command
title: The transfer of a host gets 501 in place of 2101
covers: [repp-8.3.2-replaced-codes]
needs: ["offers:host"]
given: {f: free-host}
steps:
  - http: GET /hosts/{{f.name}}/transfer
    expect:
      either: [{status: [501, 400, 404, 405]}, {status: 200, code: [2001, 2303]}]

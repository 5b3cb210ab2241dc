id: repp.tls.modern
title: The server speaks TLS 1.2 or later, with a certificate that is in date, trusted and for this host
covers: [repp-13-tls]
needs: [tls]
steps:
  - http: OPTIONS /
    expect: {greeting: true, tls: {version: "1.2", certificate: valid}}
---
id: repp.tls.obsolete
title: "A client that offers only TLS {{row.version}} is turned away"
covers: [repp-13-tls]
table:
  - {name: v1-0, version: "1.0"}
  - {name: v1-1, version: "1.1"}
steps:
  # No password goes over such a connection. RFC 8996 retired these versions after RFC 5734, hence a warning.
  - http: {request: OPTIONS /, tls: "{{row.version}}", credentials: none}
    expect:
      either: [{closed: true}, {status: [2xx, 4xx]}]
      should: {closed: true}
---
# A web server may finish the handshake and then refuse the request.
id: repp.tls.client-certificate
title: "A client with {{row.what}} is not served"
covers: [repp-13-client-certificate]
needs: [client-certificates, "opt-in:failed-logins"]
table:
  - {name: none, what: no certificate}
  - {name: untrusted, what: a certificate that it signed itself}
steps:
  - http: {request: GET /messages, cert: "{{row.name}}"}
    expect:
      either: [{closed: true}, {status: 4xx}]

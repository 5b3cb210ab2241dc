id: rst.epp-01.dns
title: The host name has an {{row.record}} record
covers: ["{{row.covers}}"]
table:
  - {name: ipv4, record: A, covers: rst-01-dns}
  - {name: ipv6, record: AAAA, covers: rst-01-ipv6}
steps:
  - send: <hello/>
    expect: {dns: "{{row.record}}"}
---
id: rst.epp-01.port
title: The public service is on port 700
covers: [rst-01-port]
needs: [public-name]
steps:
  - send: <hello/>
    expect: {port: 700}
---
id: rst.epp-01.tls-1-2
title: A client that offers only TLS 1.2 and the recommended cipher suites is served
covers: [rst-01-tls]
steps:
  - connect: {tls: "1.2", ciphers: recommended}
    expect: {greeting: true}
---
id: rst.epp-01.public-certificate
title: At each address the certificate is publicly trusted, in date and for the host name
covers: [rst-01-certificate]
steps:
  - connect: fresh
    at: reachable
    expect: {greeting: true, tls: {certificate: public}}
---
id: rst.epp-01.each-address.reachable
title: Each address takes a connection and greets
covers: [rst-01-reachable]
steps:
  - connect: fresh
    at: all
    expect: {greeting: true}
---
id: rst.epp-01.each-address.tls
title: Each address serves TLS 1.2 with a recommended cipher suite, and nothing older
covers: [rst-01-tls]
steps:
  - connect: {tls: "1.2", ciphers: recommended}
    at: reachable
    expect: {greeting: true}
  - connect: {tls: "1.1"}
    at: reachable
    expect: {closed: true}
  - connect: {tls: "1.0"}
    at: reachable
    expect: {closed: true}

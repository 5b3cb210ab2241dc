id: repp.messages.request
title: GET on the messages gives 1300, or 1301 and the first of them
covers: [repp-9.4.3.1-poll]
steps:
  - http: GET /messages
    expect:
      either:
        - {code: 1300, xpath: [not(//msgQ)]}
        - {code: 1301, golden: rfc5730/message.xml}
---
id: repp.messages.acknowledge
title: A message stays through GET, and goes with DELETE
covers: [repp-9.4.3.1-poll, repp-9.4.3.2-ack]
given: {d: domain-with-message}
steps:
  - http: GET /messages
    expect: {code: 1301, xpath: {//msgQ/@id: "{{d.message}}"}}
  - http: DELETE /messages/{{d.message}}
    expect: {code: [1000, 1300]}
  - http: GET /messages
    expect:
      either: [{code: 1300}, {code: 1301, xpath: {//msgQ/@id: "{{not d.message}}"}}]

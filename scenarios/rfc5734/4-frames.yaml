id: rfc5734.frame.split
title: "A frame that pauses {{row.where}} is read whole"
covers: [rfc5734-4-read-whole, rfc5734-9-application-data]
given: {f: free-domain}
table:
  - {name: in-header, where: inside its header, at: 2}
  - {name: after-header, where: between header and document, at: 4}
  - {name: in-document, where: inside its document, at: 90}
steps:
  - send: <check><domain:check><domain:name>{{f.name}}</domain:name></domain:check></check>
    frame: {split: ["{{row.at}}"]}
    expect:
      code: 1000
      xpath: {//domain:cd/domain:name: "{{f.name}}"}
---
id: rfc5734.frame.split.in-character
title: A frame that pauses inside a character is read whole
covers: [rfc5734-4-read-whole]
steps:
  # The three octets of the character in the comment start at offset 46.
  - send: |
      <?xml version="1.0" encoding="UTF-8"?><!--語-->
      <epp xmlns="urn:ietf:params:xml:ns:epp-1.0"><command><poll op="req"/>{{extension 'poll'}}<clTRID>{{clTRID}}</clTRID></command></epp>
    frame: {split: [47, 48]}
    expect: {declined: [2101]}
---
# A server that counts characters cuts a frame short, in either direction, and misreads the next header.
id: rfc5734.frame.octets
title: Lengths count octets, not characters
covers: [rfc5734-4-length]
steps:
  - send: <poll op="req"/>
    clTRID: "{{unique}}-語語語語"
    expect:
      answered: true
  - send: |
      <?xml version="1.0" encoding="UTF-8"?><!-- {{repeat 'õ語' 20}} -->
      <epp xmlns="urn:ietf:params:xml:ns:epp-1.0"><command><poll op="req"/>{{extension 'poll'}}<clTRID>{{clTRID}}</clTRID></command></epp>
    expect: {declined: [2101]}
  - send: <check><domain:check><domain:name>{{unique}}.{{zone}}</domain:name></domain:check></check>
---
id: rfc5734.frame.long
title: A frame of 12 kB is read whole
covers: [rfc5734-4-read-whole]
steps:
  - send: |
      <?xml version="1.0" encoding="UTF-8"?>
      <epp xmlns="urn:ietf:params:xml:ns:epp-1.0">{{repeat ' ' 12000}}
        <command><poll op="req"/>{{extension 'poll'}}<clTRID>{{clTRID}}</clTRID></command>
      </epp>
    expect: {declined: [2101]}
  - send: <check><domain:check><domain:name>{{unique}}.{{zone}}</domain:name></domain:check></check>
---
# The RFC sets no largest size, so a server can have its own. This one needs a third octet of the length.
id: rfc5734.frame.very-long
title: A frame of 70 kB is read whole, or turned away cleanly
covers: [rfc5734-4-read-whole, rfc5734-4-length, rfc5734-9-application-data]
needs: ["opt-in:broken-frames"]
steps:
  - connect: login
    setup: true
  - send: |
      <?xml version="1.0" encoding="UTF-8"?>
      <epp xmlns="urn:ietf:params:xml:ns:epp-1.0">{{repeat ' ' 70000}}
        <command><poll op="req"/>{{extension 'poll'}}<clTRID>{{clTRID}}</clTRID></command>
      </epp>
    expect:
      either:
        - {code: [1000, 1300, 1301]}
        - {refused: any}
        - {code: 2500, closed: true}
        - {closed: true}
---
id: rfc5734.frame.incomplete
title: A whole document is not acted on until the rest of its frame has come
covers: [rfc5734-4-read-whole]
steps:
  - connect: login
    setup: true
  - send: <check><domain:check><domain:name>{{unique}}.{{zone}}</domain:name></domain:check></check>
    clTRID: none
    frame: {length: "+4"}
    expect: {silent: true}
  # Four spaces, which can follow any document.
  - bytes: "20202020"
  - send: <check><domain:check><domain:name>{{unique}}.{{zone}}</domain:name></domain:check></check>
---
# The RFC does not say how to meet a length that cannot be right, so a refusal, a close and silence all pass.
# The document must not be carried out, and other connections must still be served.
id: rfc5734.frame.false-length
title: "A hello whose header {{row.what}} is not answered with a greeting"
covers: [rfc5734-4-length, rfc5734-4-read-whole]
table:
  - {name: zero, what: gives a length of 0, length: "0"}
  - {name: below-header, what: gives a length of 3, length: "3"}
  - {name: oversized, what: announces 32 MiB, length: "33554432"}
steps:
  - connect: fresh
    setup: true
  - send: <?xml version="1.0" encoding="UTF-8"?><epp xmlns="urn:ietf:params:xml:ns:epp-1.0"><hello/></epp>
    frame: {length: "{{row.length}}"}
    expect:
      either: [{closed: true}, {refused: any}, {code: 2500, closed: true}, {silent: true}]
  - disconnect: true
  - connect: fresh
    expect: {greeting: true}
---
# This frame is complete as announced, so silence is no answer to it.
id: rfc5734.frame.false-length.without-header
title: A hello whose header leaves itself out of the count is refused
covers: [rfc5734-4-length, rfc5734-4-read-whole]
steps:
  - connect: fresh
    setup: true
  - send: <?xml version="1.0" encoding="UTF-8"?><epp xmlns="urn:ietf:params:xml:ns:epp-1.0"><hello/></epp>
    frame: {length: "-4"}
    expect:
      either: [{closed: true}, {refused: any}, {code: 2500, closed: true}]
  - disconnect: true
  - connect: fresh
    expect: {greeting: true}
---
id: rfc5734.frame.empty
title: A frame with no document is refused or ignored, and the connection does not hang
covers: [rfc5734-4-length, rfc5734-3-one-message]
steps:
  - connect: fresh
    setup: true
  - bytes: "00000004"
    expect:
      either: [{closed: true}, {refused: any}, {code: 2500, closed: true}, {silent: true}]
  - send: <hello/>
    expect:
      either: [{answered: true}, {closed: true}]

id: rfc5730.roid.unique
title: Two objects have two identifiers with one ending, and each keeps its own
covers: [rfc5730-2.8-roid-unique, rfc5730-2.9.2.2-answer, rfc5730-2.8-roid-form]
given: {s: shared-domain, d: domain}
steps:
  - info: s
    expect:
      xpath: {//resData/domain:infData/domain:roid: "{{present}}"}
    capture: {first: //domain:roid}
  - info: d
    expect:
      xpath: ["//domain:roid != {{first}}"]
      should:
        xpath: ["substring-after(//domain:roid, '-') = substring-after({{first}}, '-')"]
  - info: s
    expect:
      xpath: {//domain:roid: "{{first}}"}
---
id: rfc5730.roid.across-kinds
title: A domain and a contact do not share an identifier
covers: [rfc5730-2.8-roid-unique]
needs: [domain-contacts]
given: {d: shared-domain, c: shared-contact}
steps:
  - info: c
    expect:
      xpath: ["//contact:roid != {{d.roid}}"]

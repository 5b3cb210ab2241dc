id: rfc8590.message
title: A change by the registry is told with the domain's info and who did what, when
covers: [rfc8590-3.1.2-message, rfc8590-3.1.2-object]
given: {d: {kind: domain, name: "{{values.changed_prefix}}{{unique}}.{{zone}}"}}
steps:
  - poll: d
    expect:
      code: 1301
      golden: rfc8590/change.xml
      xpath:
        //resData/domain:infData/domain:name: "{{d.name}}"
        //resData/domain:infData/domain:roid: "{{d.roid}}"
---
# A program cannot judge the text itself, and the mark may be left out.
id: rfc8590.message.language
title: The reason for a change is not marked as another language than the session's
covers: [rfc8590-3.1.2-language]
given: {d: domain-changed-by-registry}
steps:
  - send: <poll op="req"/>
    expect:
      code: 1301
      xpath:
        - not(//changePoll:reason[@lang][substring-before(concat(lower-case(@lang), '-'), '-') != substring-before(concat({{lower login.lang}}, '-'), '-')])
---
# These rules judge each change message that the run sees. That includes one at the head of a queue
# which the run did not cause and leaves there, so they need no writes and no help from the operator.
id: rfc8590.every-message
title: "{{row.title}}"
covers: "{{row.covers}}"
rule: "change-{{row.name}}"
table:
  - name: object
    title: All change data comes in a poll message, with the object's info
    covers: [rfc8590-3.1.2-object]
  - name: attributes
    title: Every operation and case has the attributes that its kind calls for
    covers: [rfc8590-2.1-op, rfc8590-3.1.2-custom-case]
  - name: state
    title: No message shows an object before its create or after its purge
    covers: [rfc8590-2.2-only-state]
steps:
  - send: <poll op="req"/>
    expect: {answered: true}
  - send: <poll op="req"/>
    as: b
    when: [second-registrar]
    expect: {answered: true}

# The operator names a second prefix, and has the registry remove each new domain that starts with it.
id: rfc8590.purge
title: A domain that the registry removes at once is told of as purged
covers: [rfc8590-2.1-purge]
given: {n: {kind: new-domain, name: "{{values.purged_prefix}}{{unique}}.{{zone}}"}}
steps:
  - {send: "{{n.create}}", pending: keep, setup: true}
  - info: n
    wait: true
    premise: the registry does not purge the domain
    expect: {code: 2303}
  - poll: n
    expect:
      code: 1301
      xpath:
        - //resData/domain:infData/domain:name: "{{n.name}}"
        - //changePoll:operation[. = 'autoPurge' or (. = 'delete' or . = 'autoDelete') and @op = 'purge']

# No client can make a registry change a domain. The operator names a prefix, and has the
# registry put a server status on each new domain that starts with it.
fixture: domain-changed-by-registry
given: {it: {kind: domain, name: "{{values.changed_prefix}}{{unique}}.{{zone}}"}}
steps:
  - poll: it
    expect: {code: 1301, xpath: [//changePoll:changeData]}

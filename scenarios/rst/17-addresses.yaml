id: rst.epp-17.same-info
title: A new {{row.name}} looks the same at each of the server's addresses
covers: [rst-17-agreement]
needs: ["{{row.needs}}"]
given: {o: "new-{{row.name}}"}
table:
  - {name: domain, needs: writes}
  - {name: host, needs: "hosts:objects"}
  - {name: contact, needs: data-model:maximum}
steps:
  # First, so that nothing is created where there is nothing to compare.
  - connect: fresh
    at: several
    expect: {greeting: true}
  - send: "{{o.create}}"
  - info: o
    at: several
    expect: {code: 1000, agrees: o}

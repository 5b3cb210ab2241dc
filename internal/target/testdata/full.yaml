# A target that uses most keys.
url: epp.registry.example:700
dialect: IETF
zone: .EXAMPLE
writes: true
timeout: 30
tls: {server_name: node1.registry.example}
registrars:
  - id: REG-A
    password: 00123456
  - {id: REG-B, password: "${SECOND_PASSWORD}"}
limits: {sessions: 2, rate: 120/m, creates: 50}
opt_in: [failed-logins, password-change]
policy:
  contact_id_prefix: "{registrar}-"
  domain_contacts: registrant
  hosts: attributes
  periods: {max: 5}
  pending: {create: true, wait: 1m}
prepared:
  domain.serverHold: [{id: held.example}]
values: {reserved_name: nic.example}

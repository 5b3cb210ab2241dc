url: https://epp.heron.test/repp/v1
dialect: ietf
zone: test
writes: true
timeout: 20s
plaintext: false
tls: {ca: "${SAMPLE_CA}", server_name: node1.heron.test, insecure: false}
registrars:
  - {id: REG-A, password: "${SAMPLE_PASSWORD}", cert: "${SAMPLE_CERT}", key: "${SAMPLE_KEY}"}
  - {id: REG-B, password: "${SAMPLE_PASSWORD}", cert: "${SAMPLE_CERT}", key: "${SAMPLE_KEY}", passphrase: ""}
limits: {sessions: 4, rate: 120/m, creates: 500}
opt_in: [failed-logins, broken-frames, failed-handshakes, password-change, mail, shared-state, probes, public-dns, icann-rst]
policy:
  contact_id_prefix: "H-"
  contact_id_prefix_by_registrar: {REG-B: "B-"}
  contact_id_case: upper
  postal_types: [loc]
  contact: {name: Ada Heron, org: "", street: 4 Reed Walk, city: Heronsgate, sp: Fenland, pc: HG1 4RW, cc: GB, voice: "+44.1632960042", email: ada@heron.test, ident: "38001010007"}
  auth_info: {length: 20, symbols: "-", on_create: false}
  domain_contacts: [registrant, tech]
  hosts: attributes
  min_name_servers: 2
  max_name_servers: 8
  external_zone: heron.example
  glue: {v4: 198.51.100.0/24, v6: "2001:db8:7::/64"}
  periods: {min: 2, max: 5, months: false}
  names_per_check: 3
  transfer_new_domains: false
  renew_new_domains: false
  pending: {create: true, delete: true, wait: 1m}
  client_certificates: true
  extensions: {"domain:create": '<h:terms xmlns:h="urn:heron:1.0">accepted</h:terms>'}
  clock_skew: 30s
  dnssec: key
  launch: {phase: custom, name: founders, applications: true}
prepared:
  domain.aged: [{id: old.test, auth_info: "${SAMPLE_PASSWORD}"}]
values: {reserved_name: nic.test}
schemas: []
repp: {envelope: rest, auth_info_header: X-REPP-authinfo, content_type: text/xml}

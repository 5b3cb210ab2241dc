# A delegated domain with its records 1 and 2. A server may refuse keys that it cannot find in the DNS.
fixture: signed-domain
given: {it: {kind: domain, name_servers: 2}}
steps:
  - send: |
      <update><domain:update><domain:name>{{it.name}}</domain:name></domain:update></update>
      <extension><secDNS:update>
        <secDNS:add>{{dnssec.record it.name 1}}{{dnssec.record it.name 2}}</secDNS:add>
      </secDNS:update></extension>
    expect: {declined: [2306, 2308]}
  - info: it
    premise: the server does not show DNSSEC data in info
    expect: {xpath: [//secDNS:infData]}

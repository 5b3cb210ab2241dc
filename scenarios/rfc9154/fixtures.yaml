# A domain whose authInfo was set and then unset.
fixture: domain-without-auth-info
given: {it: domain}
steps:
  - send: |
      <update><domain:update>
        <domain:name>{{it.name}}</domain:name>
        <domain:chg><domain:authInfo><domain:pw/></domain:authInfo></domain:chg>
      </domain:update></update>

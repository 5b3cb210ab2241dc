<fee:chkData>
  <fee:currency>{{regex '[A-Z]{3}'}}</fee:currency>
  <fee:cd>
    <fee:objID>{{f.name}}</fee:objID>
    <fee:class g:occurs="?">{{present}}</fee:class>
    <fee:command name="create">
      <fee:period>{{atleast 1}}</fee:period>
      <fee:fee g:occurs="*">{{atleast 0}}</fee:fee>
      <fee:credit g:occurs="*">{{number}}</fee:credit>
    </fee:command>
    <fee:reason g:occurs="?">{{any}}</fee:reason>
  </fee:cd>
</fee:chkData>

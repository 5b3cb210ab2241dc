<domain:creData>
  <domain:name>{{n.id}}</domain:name>
  <domain:crDate>{{now}}</domain:crDate>
  <domain:exDate g:occurs="?">{{around (shift (today) policy.periods.min 'y')}}</domain:exDate>
</domain:creData>

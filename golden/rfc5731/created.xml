<domain:creData>
  <domain:name>{{n.name}}</domain:name>
  <domain:crDate>{{now}}</domain:crDate>
  <domain:exDate g:occurs="?">{{future}}</domain:exDate>
</domain:creData>

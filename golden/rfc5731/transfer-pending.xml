<domain:trnData>
  <domain:name>{{d.name}}</domain:name>
  <domain:trStatus>pending</domain:trStatus>
  <domain:reID>{{b.id}}</domain:reID>
  <domain:reDate>{{now}}</domain:reDate>
  <domain:acID>{{a.id}}</domain:acID>
  <domain:acDate>{{future}}</domain:acDate>
  <domain:exDate g:occurs="?">{{future}}</domain:exDate>
</domain:trnData>

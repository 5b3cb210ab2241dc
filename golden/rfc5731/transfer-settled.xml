<domain:trnData>
  <domain:name>{{d.name}}</domain:name>
  <domain:trStatus>{{outcome}}</domain:trStatus>
  <domain:reID>{{b.id}}</domain:reID>
  <domain:reDate>{{now}}</domain:reDate>
  <domain:acID>{{oneof a.id b.id}}</domain:acID>
  <domain:acDate>{{datetime}}</domain:acDate>
  <domain:exDate g:occurs="?">{{datetime}}</domain:exDate>
</domain:trnData>

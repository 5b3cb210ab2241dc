<domain:trnData>
  <domain:name>{{d.name}}</domain:name>
  <domain:trStatus>{{oneof 'pending' 'serverApproved'}}</domain:trStatus>
  <domain:reID>{{nocase b.id}}</domain:reID>
  <domain:reDate>{{now}}</domain:reDate>
  <domain:acID>{{present}}</domain:acID>
  <domain:acDate>{{datetime}}</domain:acDate>
  <domain:exDate g:occurs="?">{{datetime}}</domain:exDate>
</domain:trnData>

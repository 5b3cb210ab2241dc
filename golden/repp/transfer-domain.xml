<domain:trnData g:open="true">
  <domain:name>{{o.id}}</domain:name>
  <domain:trStatus>{{oneof 'pending' 'serverApproved'}}</domain:trStatus>
  <domain:reID>{{b.id}}</domain:reID>
</domain:trnData>

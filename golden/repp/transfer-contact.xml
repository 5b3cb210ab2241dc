<contact:trnData g:open="true">
  <contact:id>{{o.id}}</contact:id>
  <contact:trStatus>{{oneof 'pending' 'serverApproved'}}</contact:trStatus>
  <contact:reID>{{b.id}}</contact:reID>
</contact:trnData>

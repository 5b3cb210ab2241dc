<domain:infData g:open="true">
  <domain:name>{{s.id}}</domain:name>
  <domain:roid>{{roid}}</domain:roid>
  <domain:clID>{{a.id}}</domain:clID>
</domain:infData>

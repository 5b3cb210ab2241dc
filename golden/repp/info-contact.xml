<contact:infData g:open="true">
  <contact:id>{{s.id}}</contact:id>
  <contact:roid>{{roid}}</contact:roid>
  <contact:clID>{{a.id}}</contact:clID>
</contact:infData>

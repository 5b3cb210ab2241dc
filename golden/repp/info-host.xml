<host:infData g:open="true">
  <host:name>{{s.id}}</host:name>
  <host:roid>{{roid}}</host:roid>
  <host:clID>{{a.id}}</host:clID>
</host:infData>

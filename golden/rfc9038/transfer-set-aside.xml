<extValue>
  <value>
    <domain:trnData g:open="true">
      <domain:name>{{d.name}}</domain:name>
      <domain:reID>{{b.id}}</domain:reID>
    </domain:trnData>
  </value>
  <reason>{{present}}</reason>
</extValue>

<msgQ count="{{atleast 1}}" id="{{present}}">
  <qDate>{{datetime}}</qDate>
  <msg g:open="true">
    <domain:trnData g:occurs="?">
      <domain:name>{{present}}</domain:name>
      <domain:trDate>{{oneof (date) (datetime)}}</domain:trDate>
      <domain:clID>{{present}}</domain:clID>
    </domain:trnData>
    <nsset:trnData g:occurs="?">
      <nsset:id>{{present}}</nsset:id>
      <nsset:trDate>{{oneof (date) (datetime)}}</nsset:trDate>
      <nsset:clID>{{present}}</nsset:clID>
    </nsset:trnData>
  </msg>
</msgQ>

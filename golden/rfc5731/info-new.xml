<domain:infData>
  <domain:name>{{d.name}}</domain:name>
  <domain:roid>{{roid}}</domain:roid>
  <domain:status g:occurs="+" s="{{not 'pendingCreate'}}">{{any}}</domain:status>
  <domain:registrant g:occurs="?">{{present}}</domain:registrant>
  <domain:contact g:occurs="*">{{present}}</domain:contact>
  <domain:ns g:occurs="?" g:open="true"/>
  <domain:clID>{{a.id}}</domain:clID>
  <domain:crID g:occurs="?">{{a.id}}</domain:crID>
  <domain:crDate g:occurs="?">{{now}}</domain:crDate>
  <domain:upID g:occurs="?">{{present}}</domain:upID>
  <domain:upDate g:occurs="?">{{datetime}}</domain:upDate>
  <domain:exDate g:occurs="?">{{future}}</domain:exDate>
  <domain:authInfo g:occurs="?" g:open="true"/>
</domain:infData>

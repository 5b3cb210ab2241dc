<domain:panData>
  <domain:name paResult="{{true}}">{{d.name}}</domain:name>
  <domain:paTRID>
    <clTRID g:occurs="?">{{sent}}</clTRID>
    <svTRID>{{answered}}</svTRID>
  </domain:paTRID>
  <domain:paDate>{{now}}</domain:paDate>
</domain:panData>

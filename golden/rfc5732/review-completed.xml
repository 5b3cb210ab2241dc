<host:panData>
  <host:name paResult="{{true}}">{{h.name}}</host:name>
  <host:paTRID>
    <clTRID g:occurs="?">{{client}}</clTRID>
    <svTRID>{{server}}</svTRID>
  </host:paTRID>
  <host:paDate>{{now}}</host:paDate>
</host:panData>

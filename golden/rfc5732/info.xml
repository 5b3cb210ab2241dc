<host:infData>
  <host:name>{{h.name}}</host:name>
  <host:roid>{{roid}}</host:roid>
  <host:status g:occurs="+" s="{{present}}">{{any}}</host:status>
  <host:addr g:occurs="*">{{present}}</host:addr>
  <host:clID>{{a.id}}</host:clID>
  <host:crID>{{a.id}}</host:crID>
  <host:crDate>{{datetime}}</host:crDate>
  <host:upID g:occurs="?">{{present}}</host:upID>
  <host:upDate g:occurs="?">{{datetime}}</host:upDate>
</host:infData>

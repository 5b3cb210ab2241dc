<domain:infData>
  <domain:name>{{o.id}}</domain:name>
  <domain:roid>{{roid}}</domain:roid>
  <domain:status g:occurs="+" s="{{present}}"/>
  <domain:registrant>{{o.registrant}}</domain:registrant>
  <domain:admin g:occurs="*">{{o.admin}}</domain:admin>
  <domain:nsset g:occurs="?">{{o.nsset}}</domain:nsset>
  <domain:keyset g:occurs="?">{{o.keyset}}</domain:keyset>
  <domain:clID>{{a.id}}</domain:clID>
  <domain:crID g:occurs="?">{{a.id}}</domain:crID>
  <domain:crDate g:occurs="?">{{now}}</domain:crDate>
  <domain:upID g:occurs="?">{{a.id}}</domain:upID>
  <domain:upDate g:occurs="?">{{now}}</domain:upDate>
  <domain:exDate g:occurs="?">{{around (shift (today) policy.periods.min 'y')}}</domain:exDate>
  <domain:authInfo g:occurs="?">{{o.authInfo}}</domain:authInfo>
</domain:infData>

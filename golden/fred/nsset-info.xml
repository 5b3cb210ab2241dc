<nsset:infData>
  <nsset:id>{{o.id}}</nsset:id>
  <nsset:roid>{{roid}}</nsset:roid>
  <nsset:status g:occurs="+" s="{{present}}"/>
  <nsset:clID>{{a.id}}</nsset:clID>
  <nsset:crID g:occurs="?">{{a.id}}</nsset:crID>
  <nsset:crDate g:occurs="?">{{now}}</nsset:crDate>
  <nsset:upID g:occurs="?">{{a.id}}</nsset:upID>
  <nsset:upDate g:occurs="?">{{now}}</nsset:upDate>
  <nsset:authInfo g:occurs="?">{{o.authInfo}}</nsset:authInfo>
  <nsset:ns>
    <nsset:name>{{o.ns1}}</nsset:name>
    <nsset:addr g:occurs="*">{{present}}</nsset:addr>
  </nsset:ns>
  <nsset:ns>
    <nsset:name>{{o.ns2}}</nsset:name>
    <nsset:addr g:occurs="*">{{present}}</nsset:addr>
  </nsset:ns>
  <nsset:ns g:occurs="*" g:open="true"/>
  <nsset:tech>{{o.tech}}</nsset:tech>
  <nsset:reportlevel>{{atleast 0}}</nsset:reportlevel>
</nsset:infData>

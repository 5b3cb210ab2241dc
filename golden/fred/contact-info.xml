<contact:infData>
  <contact:id>{{o.id}}</contact:id>
  <contact:roid>{{roid}}</contact:roid>
  <contact:status g:occurs="+" s="{{present}}"/>
  <contact:postalInfo>
    <contact:name>{{o.person}}</contact:name>
    <contact:addr>
      <contact:street>{{o.street}}</contact:street>
      <contact:city>{{o.city}}</contact:city>
      <contact:sp g:occurs="?">{{o.sp}}</contact:sp>
      <contact:pc>{{o.pc}}</contact:pc>
      <contact:cc>{{o.cc}}</contact:cc>
    </contact:addr>
  </contact:postalInfo>
  <contact:voice g:occurs="?">{{o.voice}}</contact:voice>
  <contact:email>{{o.email}}</contact:email>
  <contact:clID>{{a.id}}</contact:clID>
  <contact:crID g:occurs="?">{{a.id}}</contact:crID>
  <contact:crDate g:occurs="?">{{now}}</contact:crDate>
  <contact:upID g:occurs="?">{{a.id}}</contact:upID>
  <contact:upDate g:occurs="?">{{now}}</contact:upDate>
  <contact:authInfo g:occurs="?">{{o.authInfo}}</contact:authInfo>
  <contact:disclose g:occurs="?" g:open="true" flag="{{boolean}}"/>
  <contact:ident g:occurs="?" type="op">{{o.ident}}</contact:ident>
  <contact:notifyEmail g:occurs="?">{{any}}</contact:notifyEmail>
</contact:infData>

<contact:infData>
  <contact:id>{{c.id}}</contact:id>
  <contact:roid>{{roid}}</contact:roid>
  <contact:status g:occurs="+" s="{{present}}">{{any}}</contact:status>
  <contact:postalInfo type="{{c.type}}">
    <contact:name>{{c.person}}</contact:name>
    <contact:org g:occurs="?">{{c.org}}</contact:org>
    <contact:addr>
      <contact:street g:occurs="*">{{oneof c.street ''}}</contact:street>
      <contact:city>{{c.city}}</contact:city>
      <contact:sp g:occurs="?">{{c.sp}}</contact:sp>
      <contact:pc g:occurs="?">{{c.pc}}</contact:pc>
      <contact:cc>{{c.cc}}</contact:cc>
    </contact:addr>
  </contact:postalInfo>
  <contact:voice g:occurs="?">{{c.voice}}</contact:voice>
  <contact:fax g:occurs="?"/>
  <contact:email>{{c.email}}</contact:email>
  <contact:clID>{{a.id}}</contact:clID>
  <contact:crID>{{a.id}}</contact:crID>
  <contact:crDate>{{datetime}}</contact:crDate>
  <contact:upID g:occurs="?">{{present}}</contact:upID>
  <contact:upDate g:occurs="?">{{datetime}}</contact:upDate>
  <contact:authInfo g:occurs="?" g:open="true"/>
  <contact:disclose g:occurs="?" g:open="true"/>
</contact:infData>

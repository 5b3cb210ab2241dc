<keyset:infData>
  <keyset:id>{{o.id}}</keyset:id>
  <keyset:roid>{{roid}}</keyset:roid>
  <keyset:status g:occurs="+" s="{{present}}"/>
  <keyset:clID>{{a.id}}</keyset:clID>
  <keyset:crID g:occurs="?">{{a.id}}</keyset:crID>
  <keyset:crDate g:occurs="?">{{now}}</keyset:crDate>
  <keyset:upID g:occurs="?">{{a.id}}</keyset:upID>
  <keyset:upDate g:occurs="?">{{now}}</keyset:upDate>
  <keyset:authInfo g:occurs="?">{{o.authInfo}}</keyset:authInfo>
  <keyset:dnskey g:occurs="+">
    <keyset:flags>{{number 257}}</keyset:flags>
    <keyset:protocol>{{number 3}}</keyset:protocol>
    <keyset:alg>{{number o.alg}}</keyset:alg>
    <keyset:pubKey>{{o.pubKey}}</keyset:pubKey>
  </keyset:dnskey>
  <keyset:tech>{{o.tech}}</keyset:tech>
</keyset:infData>

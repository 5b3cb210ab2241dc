<secDNS:infData>
  <secDNS:maxSigLife g:occurs="?">{{number}}</secDNS:maxSigLife>
  <secDNS:dsData>
    <secDNS:keyTag>{{number (dnssec.tag n.name 1)}}</secDNS:keyTag>
    <secDNS:alg>{{number 13}}</secDNS:alg>
    <secDNS:digestType>{{number 2}}</secDNS:digestType>
    <secDNS:digest>{{dnssec.shown n.name 1}}</secDNS:digest>
    <secDNS:keyData g:occurs="?" g:open="true"/>
  </secDNS:dsData>
</secDNS:infData>

<secDNS:infData>
  <secDNS:maxSigLife g:occurs="?">{{number}}</secDNS:maxSigLife>
  <secDNS:keyData>
    <secDNS:flags>{{number 257}}</secDNS:flags>
    <secDNS:protocol>{{number 3}}</secDNS:protocol>
    <secDNS:alg>{{number 13}}</secDNS:alg>
    <secDNS:pubKey>{{dnssec.shown n.name 1}}</secDNS:pubKey>
  </secDNS:keyData>
</secDNS:infData>

<domain:renData>
  <domain:name>{{d.name}}</domain:name>
  <domain:exDate g:occurs="?">{{at expiry}}</domain:exDate>
</domain:renData>

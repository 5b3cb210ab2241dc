<domain:renData>
  <domain:name>{{d.name}}</domain:name>
  <domain:exDate g:occurs="?">{{around due}}</domain:exDate>
</domain:renData>

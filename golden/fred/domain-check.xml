<domain:chkData>
  <domain:cd g:occurs="?">
    <domain:name avail="{{false}}">{{o.id}}</domain:name>
    <domain:reason g:occurs="?">{{present}}</domain:reason>
  </domain:cd>
  <domain:cd g:occurs="+">
    <domain:name avail="{{true}}">{{f.id}}</domain:name>
  </domain:cd>
</domain:chkData>

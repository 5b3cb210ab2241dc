<keyset:chkData>
  <keyset:cd g:occurs="?">
    <keyset:id avail="{{false}}">{{o.id}}</keyset:id>
    <keyset:reason g:occurs="?">{{present}}</keyset:reason>
  </keyset:cd>
  <keyset:cd g:occurs="+">
    <keyset:id avail="{{true}}">{{f.id}}</keyset:id>
  </keyset:cd>
</keyset:chkData>

<nsset:chkData>
  <nsset:cd g:occurs="?">
    <nsset:id avail="{{false}}">{{o.id}}</nsset:id>
    <nsset:reason g:occurs="?">{{present}}</nsset:reason>
  </nsset:cd>
  <nsset:cd g:occurs="+">
    <nsset:id avail="{{true}}">{{f.id}}</nsset:id>
  </nsset:cd>
</nsset:chkData>

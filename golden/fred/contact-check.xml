<contact:chkData>
  <contact:cd g:occurs="?">
    <contact:id avail="{{false}}">{{o.id}}</contact:id>
    <contact:reason g:occurs="?">{{present}}</contact:reason>
  </contact:cd>
  <contact:cd g:occurs="+">
    <contact:id avail="{{true}}">{{f.id}}</contact:id>
  </contact:cd>
</contact:chkData>

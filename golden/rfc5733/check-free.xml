<contact:chkData>
  <contact:cd>
    <contact:id avail="{{true}}">{{c.id}}</contact:id>
    <contact:reason g:occurs="?">{{any}}</contact:reason>
  </contact:cd>
</contact:chkData>

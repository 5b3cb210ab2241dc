<contact:chkData>
  <contact:cd>
    <contact:id avail="{{false}}">{{c.id}}</contact:id>
    <contact:reason g:occurs="?">{{any}}</contact:reason>
  </contact:cd>
</contact:chkData>

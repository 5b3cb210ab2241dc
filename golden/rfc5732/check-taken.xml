<host:chkData>
  <host:cd>
    <host:name avail="{{false}}">{{h.name}}</host:name>
    <host:reason g:occurs="?">{{any}}</host:reason>
  </host:cd>
</host:chkData>

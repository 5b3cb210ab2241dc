<launch:chkData>
  <launch:phase>{{policy.launch.phase}}</launch:phase>
  <launch:cd>
    <launch:name exists="{{false}}">{{f.name}}</launch:name>
  </launch:cd>
</launch:chkData>

<nsset:creData>
  <nsset:id>{{n.id}}</nsset:id>
  <nsset:crDate>{{now}}</nsset:crDate>
</nsset:creData>

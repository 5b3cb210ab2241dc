<contact:creData>
  <contact:id>{{n.id}}</contact:id>
  <contact:crDate>{{now}}</contact:crDate>
</contact:creData>

<contact:creData>
  <contact:id>{{c.id}}</contact:id>
  <contact:crDate>{{now}}</contact:crDate>
</contact:creData>

<host:creData>
  <host:name>{{h.name}}</host:name>
  <host:crDate>{{now}}</host:crDate>
</host:creData>

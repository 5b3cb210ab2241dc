<keyset:creData>
  <keyset:id>{{n.id}}</keyset:id>
  <keyset:crDate>{{now}}</keyset:crDate>
</keyset:creData>

<contact:trnData>
  <contact:id>{{c.id}}</contact:id>
  <contact:trStatus>pending</contact:trStatus>
  <contact:reID>{{b.id}}</contact:reID>
  <contact:reDate>{{now}}</contact:reDate>
  <contact:acID>{{a.id}}</contact:acID>
  <contact:acDate>{{future}}</contact:acDate>
</contact:trnData>

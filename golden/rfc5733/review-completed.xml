<contact:panData>
  <contact:id paResult="{{true}}">{{c.id}}</contact:id>
  <contact:paTRID>
    <clTRID g:occurs="?">{{client}}</clTRID>
    <svTRID>{{server}}</svTRID>
  </contact:paTRID>
  <contact:paDate>{{now}}</contact:paDate>
</contact:panData>

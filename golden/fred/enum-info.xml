<enumval:infData>
  <enumval:valExDate>{{at e.valExDate}}</enumval:valExDate>
  <enumval:publish g:occurs="?">{{false}}</enumval:publish>
</enumval:infData>

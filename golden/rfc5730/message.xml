<msgQ count="{{atleast 1}}" id="{{present}}">
  <qDate>{{datetime}}</qDate>
  <msg g:open="true">{{any}}</msg>
</msgQ>

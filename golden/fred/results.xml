<fred:resultsList>
  <fred:item g:occurs="+">{{present}}</fred:item>
</fred:resultsList>

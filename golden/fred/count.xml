<fred:infoResponse>
  <fred:count>{{atleast 1}}</fred:count>
</fred:infoResponse>

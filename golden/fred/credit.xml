<fred:resCreditInfo>
  <fred:zoneCredit g:occurs="*">
    <fred:zone>{{present}}</fred:zone>
    <fred:credit>{{number}}</fred:credit>
  </fred:zoneCredit>
</fred:resCreditInfo>

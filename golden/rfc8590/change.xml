<changePoll:changeData>
  <changePoll:operation>{{present}}</changePoll:operation>
  <changePoll:date>{{now}}</changePoll:date>
  <changePoll:svTRID>{{present}}</changePoll:svTRID>
  <changePoll:who>{{present}}</changePoll:who>
  <changePoll:caseId g:occurs="?">{{any}}</changePoll:caseId>
  <changePoll:reason g:occurs="?">{{any}}</changePoll:reason>
</changePoll:changeData>

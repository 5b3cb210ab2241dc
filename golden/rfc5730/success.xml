<response>
  <result g:occurs="+" g:open="true">
    <msg>{{present}}</msg>
  </result>
  <msgQ g:occurs="?" g:open="true"/>
  <resData g:open="true"/>
  <extension g:occurs="?" g:open="true"/>
  <trID>
    <clTRID g:occurs="?">{{any}}</clTRID>
    <svTRID>{{present}}</svTRID>
  </trID>
</response>

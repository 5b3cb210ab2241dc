<response>
  <result g:open="true">
    <msg>{{present}}</msg>
  </result>
  <msgQ g:occurs="?" g:open="true"/>
  <extension g:occurs="?" g:open="true"/>
  <trID g:open="true"/>
</response>

<response>
  <result g:occurs="+" g:open="true">
    <msg>{{present}}</msg>
    <extValue g:occurs="*">
      <value g:open="true"/>
      <reason>{{present}}</reason>
    </extValue>
  </result>
  <msgQ g:occurs="?" g:open="true"/>
  <extension g:occurs="?" g:open="true"/>
  <trID g:open="true"/>
</response>

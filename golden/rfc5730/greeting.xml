<greeting>
  <svID>{{present}}</svID>
  <svDate>{{present}}</svDate>
  <svcMenu>
    <version g:occurs="+">{{present}}</version>
    <lang g:occurs="+">{{present}}</lang>
    <objURI g:occurs="+">{{present}}</objURI>
    <svcExtension g:occurs="?">
      <extURI g:occurs="+">{{present}}</extURI>
    </svcExtension>
  </svcMenu>
  <dcp g:open="true"/>
</greeting>

<greeting>
  <svID>{{regex '.{3,64}'}}</svID>
  <svDate>{{now}}</svDate>
  <svcMenu>
    <version>1.0</version>
    <lang g:occurs="+">{{present}}</lang>
    <objURI>{{namespace 'contact'}}</objURI>
    <objURI>{{namespace 'domain'}}</objURI>
    <objURI>{{namespace 'nsset'}}</objURI>
    <objURI g:occurs="*">{{present}}</objURI>
    <svcExtension g:occurs="?">
      <extURI g:occurs="+">{{present}}</extURI>
    </svcExtension>
  </svcMenu>
  <dcp g:open="true"/>
</greeting>

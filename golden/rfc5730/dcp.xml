<dcp>
  <access>
    <all g:occurs="?"/>
    <none g:occurs="?"/>
    <null g:occurs="?"/>
    <other g:occurs="?"/>
    <personal g:occurs="?"/>
    <personalAndOther g:occurs="?"/>
  </access>
  <statement g:occurs="+">
    <purpose>
      <admin g:occurs="?"/>
      <contact g:occurs="?"/>
      <other g:occurs="?"/>
      <prov g:occurs="?"/>
    </purpose>
    <recipient>
      <other g:occurs="?"/>
      <ours g:occurs="*">
        <recDesc g:occurs="?">{{present}}</recDesc>
      </ours>
      <public g:occurs="?"/>
      <same g:occurs="?"/>
      <unrelated g:occurs="?"/>
    </recipient>
    <retention>
      <business g:occurs="?"/>
      <indefinite g:occurs="?"/>
      <legal g:occurs="?"/>
      <none g:occurs="?"/>
      <stated g:occurs="?"/>
    </retention>
  </statement>
  <expiry g:occurs="?" g:open="true"/>
</dcp>

<msgQ count="{{atleast 1}}" id="{{present}}">
  <qDate>{{datetime}}</qDate>
  <msg g:open="true">
    <domain:trnData g:occurs="?">
      <domain:name>{{present}}</domain:name>
      <domain:trDate>{{oneof (date) (datetime)}}</domain:trDate>
      <domain:clID>{{present}}</domain:clID>
    </domain:trnData>
    <contact:trnData g:occurs="?">
      <contact:id>{{present}}</contact:id>
      <contact:trDate>{{oneof (date) (datetime)}}</contact:trDate>
      <contact:clID>{{present}}</contact:clID>
    </contact:trnData>
    <nsset:trnData g:occurs="?">
      <nsset:id>{{present}}</nsset:id>
      <nsset:trDate>{{oneof (date) (datetime)}}</nsset:trDate>
      <nsset:clID>{{present}}</nsset:clID>
    </nsset:trnData>
    <keyset:trnData g:occurs="?">
      <keyset:id>{{present}}</keyset:id>
      <keyset:trDate>{{oneof (date) (datetime)}}</keyset:trDate>
      <keyset:clID>{{present}}</keyset:clID>
    </keyset:trnData>
    <domain:impendingExpData g:occurs="?">
      <domain:name>{{present}}</domain:name>
      <domain:exDate>{{date}}</domain:exDate>
    </domain:impendingExpData>
    <domain:expData g:occurs="?">
      <domain:name>{{present}}</domain:name>
      <domain:exDate>{{date}}</domain:exDate>
    </domain:expData>
    <domain:dnsOutageData g:occurs="?">
      <domain:name>{{present}}</domain:name>
      <domain:exDate>{{date}}</domain:exDate>
    </domain:dnsOutageData>
    <domain:delData g:occurs="?">
      <domain:name>{{present}}</domain:name>
      <domain:exDate>{{date}}</domain:exDate>
    </domain:delData>
    <enumval:impendingValExpData g:occurs="?">
      <enumval:name>{{present}}</enumval:name>
      <enumval:valExDate>{{date}}</enumval:valExDate>
    </enumval:impendingValExpData>
    <enumval:valExpData g:occurs="?">
      <enumval:name>{{present}}</enumval:name>
      <enumval:valExDate>{{date}}</enumval:valExDate>
    </enumval:valExpData>
    <contact:idleDelData g:occurs="?">
      <contact:id>{{present}}</contact:id>
    </contact:idleDelData>
    <nsset:idleDelData g:occurs="?">
      <nsset:id>{{present}}</nsset:id>
    </nsset:idleDelData>
    <keyset:idleDelData g:occurs="?">
      <keyset:id>{{present}}</keyset:id>
    </keyset:idleDelData>
    <domain:updateData g:occurs="?">
      <domain:opTRID>{{present}}</domain:opTRID>
      <domain:oldData><domain:infData g:open="true"/></domain:oldData>
      <domain:newData><domain:infData g:open="true"/></domain:newData>
    </domain:updateData>
    <contact:updateData g:occurs="?">
      <contact:opTRID>{{present}}</contact:opTRID>
      <contact:oldData><contact:infData g:open="true"/></contact:oldData>
      <contact:newData><contact:infData g:open="true"/></contact:newData>
    </contact:updateData>
    <nsset:updateData g:occurs="?">
      <nsset:opTRID>{{present}}</nsset:opTRID>
      <nsset:oldData><nsset:infData g:open="true"/></nsset:oldData>
      <nsset:newData><nsset:infData g:open="true"/></nsset:newData>
    </nsset:updateData>
    <keyset:updateData g:occurs="?">
      <keyset:opTRID>{{present}}</keyset:opTRID>
      <keyset:oldData><keyset:infData g:open="true"/></keyset:oldData>
      <keyset:newData><keyset:infData g:open="true"/></keyset:newData>
    </keyset:updateData>
    <nsset:testData g:occurs="?">
      <nsset:cltestid g:occurs="?">{{any}}</nsset:cltestid>
      <nsset:id>{{present}}</nsset:id>
      <nsset:name g:occurs="*">{{present}}</nsset:name>
      <nsset:result g:occurs="*">
        <nsset:testname>{{present}}</nsset:testname>
        <nsset:status>{{boolean}}</nsset:status>
        <nsset:note g:occurs="?">{{any}}</nsset:note>
      </nsset:result>
    </nsset:testData>
    <fred:lowCreditData g:occurs="?">
      <fred:zone>{{present}}</fred:zone>
      <fred:limit>
        <fred:zone>{{present}}</fred:zone>
        <fred:credit>{{number}}</fred:credit>
      </fred:limit>
      <fred:credit>
        <fred:zone>{{present}}</fred:zone>
        <fred:credit>{{number}}</fred:credit>
      </fred:credit>
    </fred:lowCreditData>
    <fred:requestFeeInfoData g:occurs="?">
      <fred:periodFrom>{{datetime}}</fred:periodFrom>
      <fred:periodTo>{{datetime}}</fred:periodTo>
      <fred:totalFreeCount>{{atleast 0}}</fred:totalFreeCount>
      <fred:usedCount>{{atleast 0}}</fred:usedCount>
      <fred:price>{{number}}</fred:price>
    </fred:requestFeeInfoData>
  </msg>
</msgQ>

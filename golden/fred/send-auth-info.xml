<resData g:occurs="?">
  <domain:sendAuthInfoData g:occurs="?">
    <domain:email>{{contains '@'}}</domain:email>
  </domain:sendAuthInfoData>
  <contact:sendAuthInfoData g:occurs="?">
    <contact:email>{{contains '@'}}</contact:email>
  </contact:sendAuthInfoData>
  <nsset:sendAuthInfoData g:occurs="?">
    <nsset:email>{{contains '@'}}</nsset:email>
  </nsset:sendAuthInfoData>
  <keyset:sendAuthInfoData g:occurs="?">
    <keyset:email>{{contains '@'}}</keyset:email>
  </keyset:sendAuthInfoData>
</resData>

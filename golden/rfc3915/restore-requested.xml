<rgp:upData>
  <rgp:rgpStatus s="pendingRestore">{{any}}</rgp:rgpStatus>
</rgp:upData>

package doctor

import (
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/eppspec/eppspec/internal/epp"
	"github.com/eppspec/eppspec/internal/sandbox"
	"github.com/eppspec/eppspec/internal/sandbox/core"
)

// keepsRenewedDomains answers every domain delete with 1001. A domain that was
// renewed then stays in a grace period, and any other goes at once.
func keepsRenewedDomains(next core.Handler) core.Handler {
	var renewed, deleted sync.Map
	return func(request *core.Request) *core.Response {
		object := request.Object()
		name := object.Get("name").Token()
		_, kept := renewed.Load(name)
		deletes := object.Is(epp.DomainNS, "delete")
		if object.Is(epp.DomainNS, "renew") {
			renewed.Store(name, true)
		}
		if deletes && kept {
			deleted.Store(name, true)
			request.Verb().Local, object.Local = "check", "check"
		}
		response := next(request)
		if deletes {
			response.Response().Get("result").Set("code", "1001")
		} else if _, lingers := deleted.Load(name); lingers && response.Data().Get("status") != nil {
			response.Data().Get("status").Set("s", "pendingDelete")
		}
		return response
	}
}

func TestAGracePeriodIsNoPendingDeleteAndHoldsNoHosts(t *testing.T) {
	p := admit(t, sandbox.Config{Layers: []core.Layer{{Commands: keepsRenewedDomains}}})
	p.target.Policy.Pending.Wait = time.Millisecond
	before := p.server.Objects()
	var out strings.Builder
	New(p.client(), &out, false).Examine(t.Context())
	if strings.Count(out.String(), "WARN  clean-up") != 1 || strings.Contains(out.String(), "delete: true") {
		t.Errorf("got\n%s", &out)
	}
	for _, object := range p.server.Objects() {
		if object.Kind == "host" && !slices.Contains(before, object) {
			t.Errorf("left %v", object)
		}
	}
}

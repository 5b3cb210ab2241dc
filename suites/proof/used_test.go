package proof

import (
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/eppspec/eppspec/internal/epp"
	"github.com/eppspec/eppspec/internal/epp/xmltree"
	"github.com/eppspec/eppspec/internal/sandbox/core"
	"github.com/eppspec/eppspec/internal/target"
	"github.com/eppspec/eppspec/report"
)

// These request the transfer of a contact, and do not complete it.
var requestingCases = []string{"rfc5733.transfer.request", "rfc5733.transfer.reject", "rfc5733.transfer.cancel"}

// rememberingRequests is a server whose replies about a contact, once its transfer has been
// requested, are edited.
func rememberingRequests(edit func(request *core.Request, reply *xmltree.Node)) setting {
	var mu sync.Mutex
	requested := map[string]bool{}
	s := settings()[0]
	s.layers = func() []core.Layer {
		return []core.Layer{{Commands: func(next core.Handler) core.Handler {
			return func(request *core.Request) *core.Response {
				response, id := next(request), request.Object().Get("id").Token()
				mu.Lock()
				defer mu.Unlock()
				if requested[id] {
					edit(request, response.Response())
				}
				if request.Verb().Attr("op") == "request" {
					requested[id] = true
				}
				return response
			}
		}}}
	}
	return s
}

func TestAnObjectServesAgainOnceItsTransferIsWithdrawn(t *testing.T) {
	t.Parallel()
	for _, tt := range []struct {
		name      string
		cases     []string
		noRetries bool
		limits    target.Limits
		creates   int
	}{
		{name: "withdrawn", cases: requestingCases, creates: 1},
		{name: "statuses removed", cases: []string{"rfc5733.status.several", "rfc5733.status.text", "rfc5733.transfer.reject"}, creates: 1},
		{name: "approved", cases: []string{"rfc5733.transfer.approve", "rfc5733.transfer.reject"}, creates: 2},
		{name: "updated", cases: []string{"rfc5733.status.unlock-and-change", "rfc5733.transfer.reject"}, creates: 2},
		{name: "no second attempt", cases: requestingCases, noRetries: true, creates: 3},
		{name: "a budget", cases: requestingCases, limits: target.Limits{Writes: 1000}, creates: 3},
	} {
		r := settings()[0].serve(t)
		r.runner.Options.NoRetries, r.client.Target.Limits = tt.noRetries, tt.limits
		if creates := r.runClean(r.casesNamed(tt.cases...)).Usage.Creates; creates != tt.creates {
			t.Errorf("%s: %d creates, want %d", tt.name, creates, tt.creates)
		}
	}
}

// The first case does not look at the contact. Were it passed on, the second would find it unchanged.
func TestAnObjectThatATransferHasDamagedHidesNoFault(t *testing.T) {
	t.Parallel()
	r := rememberingRequests(func(_ *core.Request, reply *xmltree.Node) {
		if email := reply.Get("resData").First().Get("email"); email != nil {
			email.Text = "damaged@example.net"
		}
	}).serve(t)
	result := r.run(r.casesNamed("rfc5733.transfer-query.settled.rejected", "rfc5733.transfer.request"))
	if first, second := result.Cases[0], result.Cases[1]; first.Status != report.Pass || second.Status != report.Fail {
		t.Errorf("%s\n%s", explain(first), explain(second))
	}
}

func TestAServerThatTreatsAUsedObjectOtherwiseFailsNoCase(t *testing.T) {
	t.Parallel()
	for _, code := range []string{"2106", "2201", "2400"} {
		r := rememberingRequests(func(request *core.Request, reply *xmltree.Node) {
			if request.Verb().Is(epp.NS, "transfer") && request.Verb().Attr("op") == "request" {
				reply.Get("result").Set("code", code)
			}
		}).serve(t)
		result := r.run(r.casesNamed(requestingCases...))
		var attempts []int
		for _, outcome := range result.Cases {
			attempts = append(attempts, len(outcome.Attempts))
			if outcome.Status != report.Pass {
				t.Errorf("with %s: %s", code, explain(outcome))
			}
		}
		noted := slices.ContainsFunc(result.Notes, func(note string) bool { return strings.HasPrefix(note, requestingCases[1]+" passed on a new") })
		if left := r.server.Inventory(); !slices.Equal(attempts, []int{0, 2, 0}) || !noted || len(left) > 0 {
			t.Errorf("with %s: attempts %v, notes %q, left %v", code, attempts, result.Notes, left)
		}
	}
}

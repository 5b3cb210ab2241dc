package proof

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/eppspec/eppspec/internal/client"
	"github.com/eppspec/eppspec/internal/dialect"
	"github.com/eppspec/eppspec/internal/epp"
	"github.com/eppspec/eppspec/internal/sandbox/core"
	"github.com/eppspec/eppspec/internal/scenario"
	"github.com/eppspec/eppspec/internal/testutil"
	"github.com/eppspec/eppspec/report"
)

// How many parts are declined, and how many cases meet each, where the test is not exhaustive.
const (
	declinedSample = 12
	userSample     = 8
)

// declining answers with a code, before any other check, whenever a command has the part.
func declining(part string, code epp.Code) func() []core.Layer {
	return func() []core.Layer {
		return []core.Layer{{Commands: func(next core.Handler) core.Handler {
			return func(request *core.Request) *core.Response {
				if !slices.Contains(request.Parts(dialect.IETF.Prefixes), part) {
					return next(request)
				}
				return refuse(next, request, code)
			}
		}}}
	}
}

// refuse answers a command with a code, without carrying it out.
func refuse(next core.Handler, request *core.Request, code epp.Code) *core.Response {
	// A command that is not one gives the envelope, with the transaction ids, and does nothing.
	request.Verb().Local = "declined"
	response := next(request)
	result := response.Response().Get("result").Set("code", fmt.Sprint(int(code)))
	result.Children = result.Children[:1]
	return response
}

// usersOfParts plays each case, and lists by part those that send it. It leaves
// out the parts that no valid command has, those that every server has, and those that the target's policy states.
func usersOfParts(t *testing.T, s setting) map[string][]*scenario.Case {
	r := s.serve(t)
	var mutex sync.Mutex
	var current *scenario.Case
	users, valid, d := map[string][]*scenario.Case{}, map[string]bool{}, r.client.Dialect
	r.runner.Options.Observe = func(exchange *client.Exchange) {
		mutex.Lock()
		defer mutex.Unlock()
		if current == nil {
			return
		}
		for _, part := range exchange.Command.Parts(d.Prefixes) {
			if !slices.Contains(users[part], current) {
				users[part] = append(users[part], current)
			}
			valid[part] = valid[part] || exchange.Reply.Code() != epp.SyntaxError
		}
	}
	if err := r.runner.Start(t.Context()); err != nil {
		t.Fatal(err)
	}
	for _, c := range where(r.library.Cases, r.library.MayDecline) {
		current = c
		r.runner.Play(t.Context(), c, nil)
	}
	current = nil
	lease := r.client.Main.Leases[0]
	fixed := []epp.Command{d.Kind("domain").Check("a.example", "b.example"), epp.Logout()}
	for _, kind := range d.Kinds {
		options := map[string]string{"under": "a.example", "name_servers": "2"}
		fixed = append(fixed, kind.Info("any"), must(lease.Draft(t.Context(), kind, options))(t).Create)
	}
	maps.DeleteFunc(users, func(part string, _ []*scenario.Case) bool {
		// A server that hands out messages must take their acknowledgement (RFC 5730, section 2.9.2.3).
		return !valid[part] || part == "login" || part == "poll op=ack"
	})
	for _, command := range fixed {
		for _, part := range command.Parts(d.Prefixes) {
			delete(users, part)
		}
	}
	// Parts that the same cases send, such as an element and the one that it must hold, need one run.
	for _, part := range slices.Sorted(maps.Keys(users)) {
		for other, theirs := range users {
			if other != part && strings.HasPrefix(other, part) && slices.Equal(theirs, users[part]) {
				delete(users, other)
			}
		}
	}
	return users
}

// mandatoryParts says, by case glob, which parts its specification makes a MUST. Such a case may fail for them.
var mandatoryParts = map[string][]string{
	"rfc9154.*": {"authInfo", "domain:update", "contact:update"},
}

func isMandatory(id, part string) bool {
	for glob, words := range mandatoryParts {
		if scenario.Matches(glob, id) && slices.ContainsFunc(words, func(word string) bool { return strings.Contains(part, word) }) {
			return true
		}
	}
	return false
}

// sparse is a policy under which the usual objects do without all that they can.
const sparse = `
contact: {org: "", street: "", sp: "", pc: "", voice: ""}
domain_contacts: []
`

func TestADeclinedPartFailsNoCase(t *testing.T) {
	testutil.Long(t)
	t.Parallel()
	usual := setting{name: "declining", scheme: "tcp"}
	users := usersOfParts(t, usual)
	usual.declineEach(t, users)
	if !*exhaustive {
		return
	}
	// What the usual objects hold can be declined once the target says that they do without it.
	thin := setting{name: "sparse", scheme: "tcp", policy: sparse}
	further := usersOfParts(t, thin)
	maps.DeleteFunc(further, func(part string, _ []*scenario.Case) bool { return users[part] != nil })
	thin.declineEach(t, further)
}

func (s setting) declineEach(t *testing.T, users map[string][]*scenario.Case) {
	var named []*scenario.Case
	for part := range users {
		named = append(named, &scenario.Case{ID: part})
	}
	picked := sample(named, "declined", declinedSample)
	t.Logf("%d parts", len(users))
	for part, cases := range users {
		codes := []epp.Code{epp.UnimplementedCommand, epp.UnimplementedOption, epp.ValuePolicy}
		if !*exhaustive {
			if !picked[part] {
				continue
			}
			few := sample(cases, part, userSample)
			cases, codes = where(cases, func(c *scenario.Case) bool { return few[c.ID] }), codes[len(part)%len(codes):][:1]
		}
		for _, code := range codes {
			t.Run(fmt.Sprint(strings.ReplaceAll(part, "/", "."), " ", int(code)), func(t *testing.T) {
				t.Parallel()
				declined := s
				declined.layers = declining(part, code)
				r := declined.serve(t)
				r.hurry()
				r.runner.Options.NoRetries = true
				played := cases
				if *exhaustive && code == epp.UnimplementedCommand && !strings.Contains(part, " ") {
					// The lack of a whole command also reaches shared fixtures and the clean-up.
					played = where(r.library.Cases, r.library.MayDecline)
				}
				for _, outcome := range r.run(played).Cases {
					if (outcome.Status == report.Fail || outcome.Status == report.Blocked) && !isMandatory(outcome.ID, part) {
						t.Error(explain(outcome))
					}
				}
			})
		}
	}
}

func TestACommandThatNoServerHasIsNotDeclined(t *testing.T) {
	t.Parallel()
	for id, part := range map[string]string{"rfc5730.unknown.command": "inspect", "rfc5730.invalid.no-object": "check"} {
		r := setting{scheme: "tcp", layers: declining(part, epp.UnimplementedCommand)}.serve(t)
		outcome := r.run(where(r.library.Cases, func(c *scenario.Case) bool { return c.ID == id })).Cases[0]
		if outcome.Status != report.Warn {
			t.Errorf("2101 is a wrong code, but: %s", explain(outcome))
		}
	}
}

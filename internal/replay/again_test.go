package replay_test

import (
	"fmt"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/eppspec/eppspec/internal/client"
	"github.com/eppspec/eppspec/internal/epp"
	"github.com/eppspec/eppspec/internal/sandbox"
	"github.com/eppspec/eppspec/internal/sandbox/core"
	"github.com/eppspec/eppspec/internal/target"
)

func TestAnUnstatedSessionLimitFailsNoCase(t *testing.T) {
	r := newRig(t, sandbox.Config{Limits: target.Limits{Sessions: 1}})
	r.adjust = func(c *client.Client) { c.Target.Limits.Sessions = 0 }
	result := r.expectStatuses(`
{id: x.pass-login, steps: [{connect: login, expect: {code: 1000}}]}
---
{id: x.skip-two, steps: [{connect: login, conn: one}, {connect: login, conn: two}]}
`)
	if !strings.Contains(strings.Join(result.Notes, ""), "more than 1 session at once") {
		t.Errorf("notes: %v", result.Notes)
	}
}

func TestOnlyADropThatRecursOnANewSessionFails(t *testing.T) {
	var dropped atomic.Bool
	r := newRig(t, sandbox.Config{Layers: []core.Layer{{Commands: func(next core.Handler) core.Handler {
		return func(request *core.Request) *core.Response {
			response := next(request)
			if request.Verb().Is(epp.NS, "poll") || request.Object().Is(epp.DomainNS, "create") && !dropped.Swap(true) {
				response.Withheld, response.Close = true, true
			}
			return response
		}
	}}}})
	before := r.server.Objects()
	result := r.expectStatuses(`
{id: x.pass-first, steps: [{send: <hello/>}]}
---
{id: x.pass-cut, given: {n: new-domain}, steps: [{send: "{{n.create}}"}, {info: n}]}
---
{id: x.fail-always, steps: [{send: <poll op="req"/>}]}
`)
	if !strings.Contains(strings.Join(result.Notes, ""), "during 1 case: x.pass-cut.") {
		t.Errorf("notes: %v", result.Notes)
	}
	if after := r.server.Objects(); !slices.Equal(before, after) {
		t.Errorf("left: %v", after)
	}
}

func TestAHostIsNotMadeWhereNoneIsOffered(t *testing.T) {
	policy := target.DefaultPolicy()
	policy.Hosts = target.HostAttributes
	r := newRig(t, sandbox.Config{Policy: &policy})
	r.adjust = func(c *client.Client) { c.Target.Policy.Hosts = target.HostObjects }
	r.expectStatuses(`{id: x.skip, given: {d: {kind: domain, name_servers: 2}}, steps: [{info: d}]}`)
}

func TestABlockedQueueIsNotFilledFurther(t *testing.T) {
	const file = `
fixture: announced
given: {it: domain}
steps:
  - as: b
    send: |
      <transfer op="request"><domain:transfer><domain:name>{{it.name}}</domain:name>
      <domain:authInfo><domain:pw>{{it.authInfo}}</domain:pw></domain:authInfo></domain:transfer></transfer>
    pending: keep
  - {poll: it, expect: {code: 1301}}
---
{id: x, given: {d: announced}, table: [{name: %[1]s-1}, {name: %[1]s-2}], steps: [{info: d}]}
`
	var ignoredAcks, droppedAcks atomic.Int64
	r := newRig(t, sandbox.Config{Layers: []core.Layer{{Commands: func(next core.Handler) core.Handler {
		return func(request *core.Request) *core.Response {
			ack := request.Verb().Attr("op") == "ack"
			drop := ack && droppedAcks.Add(-1) >= 0
			if drop || ack && ignoredAcks.Add(-1) >= 0 {
				request.Verb().Set("msgID", "none")
			}
			response := next(request)
			response.Withheld, response.Close = drop, response.Close || drop
			return response
		}
	}}}})
	// A drop while clean-up acknowledges must not leave the message behind.
	droppedAcks.Store(1)
	r.expectStatuses(fmt.Sprintf(file, "pass"))
	ignoredAcks.Store(1000)
	r.run(fmt.Sprintf(file, "any"))
	before := r.server.Counts().Commands["transfer"]
	result := r.expectStatuses(fmt.Sprintf(file, "skip"))
	if exchanges := result.Cases[1].Exchanges; len(exchanges) > 0 || r.server.Counts().Commands["transfer"] == before {
		t.Errorf("the second case sent %+v", exchanges)
	}
}

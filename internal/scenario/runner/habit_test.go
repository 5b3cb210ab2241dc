package runner_test

import (
	"fmt"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/eppspec/eppspec/internal/client"
	"github.com/eppspec/eppspec/internal/epp"
	"github.com/eppspec/eppspec/internal/epp/xmltree"
	"github.com/eppspec/eppspec/internal/sandbox"
	"github.com/eppspec/eppspec/internal/sandbox/core"
	"github.com/eppspec/eppspec/report"
)

func notes(result *report.Result) string { return strings.Join(result.Notes, "\n") }

func TestAReadLagIsLearntAndNamed(t *testing.T) {
	// The clock stands still until a read finds nothing, so the lag shows however slow the machine is.
	var lead atomic.Int64
	start := time.Now()
	r := newRig(t, sandbox.Config{
		Habits: sandbox.Habits{ReadLag: time.Second}, Clock: func() time.Time { return start.Add(time.Duration(lead.Load())) },
	})
	r.options.Observe = func(e *client.Exchange) {
		if e.Reply.Code() == epp.ObjectMissing {
			lead.Add(int64(2 * time.Second))
		}
	}
	r.options.Keep = true
	result := r.expectStatuses(`
{id: x.pass, given: {c: contact}, steps: [{info: c}]}
---
id: x.skip-no-time-to-wait
given: {c: new-contact}
steps: [{pipeline: [{send: "{{c.create}}"}, {info: c}]}]
`)
	if strings.Count(notes(result), "policy.read_lag") != 1 {
		t.Errorf("notes: %s", notes(result))
	}
}

func TestAWrongAnswerGivenOnceStillFails(t *testing.T) {
	var checks atomic.Int64
	result := altering(t, func(request *core.Request, response *core.Response) {
		if request.Object().Is(epp.ContactNS, "check") && checks.Add(1) == 1 {
			response.Response().Get("resData").First().First().First().Set("avail", "0")
		}
	}).expectStatuses(`
id: x.fail
given: {f: free-contact}
steps: [{send: "<check><contact:check><contact:id>{{f.id}}</contact:id></contact:check></check>", expect: {xpath: {//@avail: true}}}]
`)
	if c := result.Cases[0]; !c.Intermittent || len(c.Findings) != 1 || len(c.Attempts) != 2 || len(c.Attempts[1].Exchanges) == 0 {
		t.Errorf("got %+v", c)
	}
}

func TestOneFailureOfAFixtureBlocksNoCase(t *testing.T) {
	newRig(t, sandbox.Config{Habits: sandbox.Habits{FailOnce: sandbox.Nth{Command: "contact:create", N: 1}}}).
		expectStatuses(`{id: x.pass, given: {d: shared-domain}, table: [{name: 1}, {name: 2}], steps: [{info: d}]}`)
}

func TestManyRealFailuresDoNotDoubleTheBill(t *testing.T) {
	file := `{id: x.fail, given: {c: contact}, steps: [{info: c, expect: {code: 2303}}], table: [`
	for i := range 120 {
		file += fmt.Sprintf("{name: %d}, ", i)
	}
	file += "]}"
	r := newRig(t, sandbox.Config{})
	with := r.expectStatuses(file).Usage
	r.options.NoRetries = true
	without := r.expectStatuses(file).Usage
	if with.Commands <= without.Commands || with.Creates > without.Creates*3/2 {
		t.Errorf("with retries %+v, without %+v", with, without)
	}
}

func TestTwoRunsOnOneAccountTakeTurnsAtTheQueue(t *testing.T) {
	r := newRig(t, sandbox.Config{})
	other := *r
	polling, waited := make(chan struct{}), make(chan struct{})
	hasPolled, hasWaited := sync.OnceFunc(func() { close(polling) }), sync.OnceFunc(func() { close(waited) })
	// The first run stops with its message in the queue, until the second has noticed it.
	r.options.Observe = func(e *client.Exchange) {
		if e.Reply.Code() == epp.MessageWaiting {
			hasPolled()
			<-waited
		}
	}
	other.options.Say = func(string) { hasWaited() }
	var first sync.WaitGroup
	first.Go(func() { r.expectStatuses(fmt.Sprintf(transfer, "pass")) })
	<-polling
	result := other.expectStatuses(`{id: x.pass, steps: [{send: <poll op="req"/>, expect: {code: 1300}}]}`)
	first.Wait()
	if !strings.Contains(notes(result), "Another run is using the same account") || len(result.Cases[0].Attempts) > 0 {
		t.Errorf("notes: %s; attempts: %v", notes(result), result.Cases[0].Attempts)
	}
}

func TestACaseWaitsOutTheMessageOfARunElsewhere(t *testing.T) {
	var polls atomic.Int64
	result := altering(t, func(request *core.Request, response *core.Response) {
		if request.Verb().Is(epp.NS, "poll") && polls.Add(1) <= 2 {
			top := response.Response()
			top.Get("result").Set("code", "1301")
			message := xmltree.New(epp.NS, "msgQ", xmltree.Leaf(epp.NS, "msg", "eppspec-another1.example is transferred"))
			top.Children = slices.Insert(top.Children, 1, message.Set("count", "1").Set("id", "77"))
		}
	}).expectStatuses(`{id: x.pass, steps: [{send: <poll op="req"/>, expect: {code: 1300}}]}`)
	if !strings.Contains(notes(result), "Another run is using the same account") {
		t.Errorf("notes: %s", notes(result))
	}
}

// The server refuses one case's command until the other case is done, and holds that
// one up until it has refused twice.
func TestARefusalBesideOtherCasesIsConfirmedAlone(t *testing.T) {
	var refusals atomic.Int64
	var busy atomic.Bool
	busy.Store(true)
	begun, metTwice := make(chan struct{}), make(chan struct{})
	r := altering(t, func(request *core.Request, response *core.Response) {
		switch id := request.ClTRID(); {
		case id == "busy":
			close(begun)
			<-metTwice
		case id == "done":
			busy.Store(false)
		case id == "meets" && busy.Load():
			<-begun
			response.Response().Get("result").Set("code", "2400")
			if refusals.Add(1) == 2 {
				close(metTwice)
			}
		}
	})
	r.options.Parallel = 2
	result := r.expectStatuses(`
{id: x.pass-busy, given: {d: domain}, steps: [{info: d, clTRID: busy}, {info: d, clTRID: done}]}
---
{id: x.pass-meets, given: {d: domain}, steps: [{info: d, clTRID: meets}]}
`)
	if c := result.Cases[1]; len(c.Attempts) != 3 || !c.Intermittent {
		t.Errorf("got %+v", c.Attempts)
	}
}

package runner

import (
	"context"
	"fmt"
	"runtime/debug"
	"slices"
	"time"

	"github.com/eppspec/eppspec/internal/scenario"
	"github.com/eppspec/eppspec/internal/scenario/match"
	"github.com/eppspec/eppspec/report"
)

// Case is one case being played: its attempts, and the verdict on them.
type Case struct {
	runner   *Runner
	scenario *scenario.Case
	began    time.Time
	plays    []*play
	decision decision
	// release gives up the case's claims on what other runs share.
	release func()
	// fault is set once eppspec itself has gone wrong.
	fault *stop
}

// Begin starts a case. Call Play, then CleanUp.
func (r *Runner) Begin(c *scenario.Case) *Case {
	if r.Options.Begun != nil {
		r.Options.Begun(c)
	}
	return &Case{runner: r, scenario: c, began: time.Now(), release: func() {}}
}

// Play plays a case from set-up to clean-up, and returns its record. announce is as
// for Case.Play.
func (r *Runner) Play(ctx context.Context, c *scenario.Case, announce func(Stage)) report.Case {
	played := r.Begin(c)
	played.Play(ctx, announce)
	played.CleanUp(ctx)
	return played.Record()
}

// Play makes attempts until there is a verdict. announce, when set, is told of each
// stage as it begins. The last attempt's objects stay until CleanUp.
func (c *Case) Play(ctx context.Context, announce func(Stage)) {
	defer c.recoverFault()
	r := c.runner
	wanted := r.claimsOf(c.scenario)
	releaseClaims, claimed := r.otherRuns.claim(ctx, wanted)
	r.playing.RLock()
	c.release = func() {
		r.playing.RUnlock()
		releaseClaims()
	}
	var attempts []attempt
	for {
		p := r.newPlay(c.scenario, announce, attempts)
		c.plays = append(c.plays, p)
		c.makeAttempt(ctx, p, claimed)
		p.summary.crowded = r.Options.Parallel > 1 && !wanted.account && !c.decision.alone
		attempts = nil
		for _, each := range c.plays {
			attempts = append(attempts, each.attempt())
		}
		c.decision = decide(attempts, c.facts(attempts))
		if !c.decision.again {
			break
		}
		p.endsSessions = true
		p.cleanUp(ctx)
	}
	r.history.noteCase(attempts, c.decision)
	c.noteUsedObject()
	last := c.plays[len(c.plays)-1]
	if c.decision.intermittent {
		c.adapt(last)
	}
	last.judgeRule(ctx, c.plays[c.decision.verdict])
}

// makeAttempt first waits for the other cases to end, if the last decision was for one alone.
func (c *Case) makeAttempt(ctx context.Context, p *play, unclaimed error) {
	if playing := &c.runner.playing; c.decision.alone {
		playing.RUnlock()
		defer playing.RLock()
		playing.Lock()
		defer playing.Unlock()
	}
	p.run(ctx, unclaimed)
	p.diagnose(ctx)
}

// adapt keeps for the whole run what has let the last attempt go better than the first.
func (c *Case) adapt(last *play) {
	switch first := c.plays[0]; {
	case first.summary.disturbance != "":
	case first.summary.cause == staleRead:
		last.client.RaiseReadLag(last.scope.ReadLag)
	case last.scope.Pause > 0 && first.suspect != nil:
		first.suspect.Account.SlowDown()
	}
}

func (c *Case) facts(attempts []attempt) runFacts {
	r, wanted := c.runner, c.runner.claimsOf(c.scenario)
	facts := r.history.facts(attempts[len(attempts)-1])
	facts.retriesOff = r.Options.NoRetries
	facts.costly = c.scenario.Claims.Costly() || wanted.prepared
	facts.racy = slices.ContainsFunc(scenario.AllSteps(c.scenario.Steps), func(step *scenario.Step) bool { return step.Batch() != nil })
	return facts
}

// CleanUp undoes what the case did. It does so even if ctx has ended, or Play has panicked.
func (c *Case) CleanUp(ctx context.Context) {
	defer c.release()
	defer c.recoverFault()
	if len(c.plays) > 0 {
		c.plays[len(c.plays)-1].cleanUp(ctx)
	}
}

// recoverFault makes a panic the case's outcome, so that it is never taken for a
// pass or for the server's fault.
func (c *Case) recoverFault() {
	cause := recover()
	if cause == nil || c.fault != nil {
		return
	}
	c.fault = &stop{
		status: report.Blocked, reason: fmt.Sprintf("a fault in eppspec, not in the server: %v", cause),
		advice: "report it to the makers of eppspec, with this case's transcript",
		findings: []finding{{at: c.scenario.Position, Mismatch: match.Mismatch{
			Subject: "eppspec", Expected: "no panic", Actual: fmt.Sprint(cause), Note: string(debug.Stack()),
		}}},
	}
}

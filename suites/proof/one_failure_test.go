package proof

import (
	"sync/atomic"
	"testing"

	"github.com/eppspec/eppspec/internal/client"
	"github.com/eppspec/eppspec/internal/epp"
	"github.com/eppspec/eppspec/internal/sandbox/core"
	"github.com/eppspec/eppspec/internal/scenario"
	"github.com/eppspec/eppspec/internal/scenario/runner"
	"github.com/eppspec/eppspec/report"
)

// failingOnce answers 2400, in place of carrying it out, to the command that brings left to zero.
func failingOnce(left *atomic.Int64) core.Layer {
	return core.Layer{Commands: func(next core.Handler) core.Handler {
		return func(request *core.Request) *core.Response {
			if request.Root.Get("command").First() == nil || left.Add(-1) != 0 {
				return next(request)
			}
			return refuse(next, request, epp.CommandFailed)
		}
	}}
}

// commandsOfSteps plays a case, and counts the commands of each step with its read-backs,
// by how far they take left below zero. It stops at a control, whose failure would slow the run.
func (r *rig) commandsOfSteps(c *scenario.Case, left *atomic.Int64) map[int]int64 {
	counts, step := map[int]int64{}, 0
	r.runner.Options.Observe = func(e *client.Exchange) {
		if e.Control {
			step = 0
		} else if step > 0 {
			counts[step] = -left.Load()
		}
	}
	played := r.runner.Begin(c)
	played.Play(r.t.Context(), func(stage runner.Stage) {
		step = stage.Number
		left.Store(0)
	})
	r.runner.Options.Observe = nil
	played.CleanUp(r.t.Context())
	return counts
}

// playFailingOnce plays a case whose nth command of a step fails in the first attempt.
func (r *rig) playFailingOnce(c *scenario.Case, left *atomic.Int64, step int, nth int64) report.Case {
	played := r.runner.Begin(c)
	played.Play(r.t.Context(), func(stage runner.Stage) {
		if stage.Attempt == 1 && stage.Number == step {
			left.Store(nth)
		}
	})
	left.Store(0)
	played.CleanUp(r.t.Context())
	return played.Record()
}

func (r *rig) failEachCommandOnce(c *scenario.Case, left *atomic.Int64) {
	for step, commands := range r.commandsOfSteps(c, left) {
		for nth := int64(1); nth <= commands; nth++ {
			outcome, slowDowns := r.playFailingOnce(c, left, step, nth), r.client.Learnt().SlowDowns
			if outcome.Status == report.Fail || slowDowns > 0 {
				r.t.Fatalf("at command %d of step %d, with %d slow-downs: %s", nth, step, slowDowns, explain(outcome))
			}
		}
	}
}

// A database may refuse any one command, as when it breaks a deadlock.
func TestOneInternalFailureAtAnyCommandFailsNoCase(t *testing.T) {
	t.Parallel()
	telling := []string{"rfc5731.create.basic", "rfc5731.renew.period.*", "rfc5733.delete.linked", "rfc5733.transfer.approve"}
	for i, s := range settings() {
		if !s.primary || i > 0 && !*exhaustive {
			continue
		}
		t.Run(s.name, func(t *testing.T) {
			t.Parallel()
			var left atomic.Int64
			s.layers = func() []core.Layer { return []core.Layer{failingOnce(&left)} }
			r := s.serve(t)
			r.hurry()
			if err := r.runner.Start(t.Context()); err != nil {
				t.Fatal(err)
			}
			defer r.runner.Finish(t.Context())
			for _, c := range where(subset(r.library.Cases, telling, "failing once", 20), func(c *scenario.Case) bool { return c.Rule == "" }) {
				r.failEachCommandOnce(c, &left)
			}
		})
	}
}

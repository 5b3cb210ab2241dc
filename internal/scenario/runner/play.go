package runner

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/eppspec/eppspec/internal/client"
	"github.com/eppspec/eppspec/internal/epp"
	"github.com/eppspec/eppspec/internal/scenario"
	"github.com/eppspec/eppspec/internal/scenario/rules"
	"github.com/eppspec/eppspec/report"
)

// purpose is what an exchange is for.
type purpose int

const (
	purposeSetUp purpose = iota
	purposeStep
	purposeReadBack
	purposeRule
	purposeControl
	purposeCleanUp
)

// Stage is a part of an attempt at a case: its set-up, a step, or its rule.
type Stage struct {
	// Number is that of a step, counted from 1, and 0 for the set-up.
	Number int
	// Attempt counts from 1.
	Attempt int
	Name    string
}

// play is one attempt at a case. All that it sends and makes is in its scope.
type play struct {
	runner   *Runner
	client   *client.Client
	scenario *scenario.Case
	// place is the case's in the run.
	place    int
	scope    *client.Scope
	announce func(Stage)
	began    time.Time
	// learnt is what the client knew of the server when the play began.
	learnt client.Learnt

	stage      Stage
	purpose    purpose
	transcript []transcribed
	// transcriptBytes counts the replies in the transcript.
	transcriptBytes int
	findings        []finding
	// stop says why the play ended early, unless a finding does; err is what it was made from.
	stop *stop
	err  error
	// callerJudges is set for an OpenCase, whose steps do not say what they expect.
	callerJudges bool
	// applies is set once the case's needs are met.
	applies bool
	// rulesSuspended is set while the play provokes answers that are not EPP.
	rulesSuspended bool
	summary        attempt
	// endsSessions is set if another attempt follows, which is to have new ones.
	endsSessions, cleaned bool

	// These are kept for diagnose.
	lastExchange, vagueRefusal, suspect *client.Exchange
	// These are the accounts that met the limit on sessions, and another run's message.
	otherRunsMessage, atSessionLimit *client.Account
	// readFailed is set once a read, on which a later comparison may rest, has had a vague refusal.
	wrote, readFailed bool

	connections map[connectionKey]*client.Session
	// address is where new connections go while a step is spread over the server's addresses.
	address  string
	borrowed []borrowed
	shared   []sharedFixture
	// spares are the fixtures that may serve a later case.
	spares []*spare
	// hadUsed is set once it has sent a command for a used object.
	hadUsed bool
	// ranProgram is set once a run step may have changed any object; undos are what takes that back.
	ranProgram bool
	undos      [][]string
}

type transcribed struct {
	exchange *client.Exchange
	purpose  purpose
	stage    string
	// session is kept here, since an abridged exchange has none.
	session *client.Session
}

// newPlay prepares the attempt that follows the earlier ones.
func (r *Runner) newPlay(c *scenario.Case, announce func(Stage), earlier []attempt) *play {
	p := &play{
		runner: r, client: r.client, scenario: c, scope: r.client.NewScope(), announce: announce, began: time.Now(),
		place: r.places.get(c), learnt: r.client.Learnt(), stage: Stage{Attempt: len(earlier) + 1}, connections: map[connectionKey]*client.Session{},
	}
	p.scope.Observe = p.observe
	if slices.ContainsFunc(earlier, func(a attempt) bool { return a.cause == staleRead }) {
		p.scope.ReadLag = 2 * r.client.ReadLag()
	}
	// A throttle that the control has missed would meet the same step again at the same pace.
	for _, a := range earlier {
		if a.code != 0 && a.code == p.learnt.ThrottleCode && a.status != report.Pass {
			p.scope.Pause += time.Duration(2 * float64(time.Second) / p.learnt.Rate)
		}
	}
	p.scope.NewSessions = len(earlier) > 0
	return p
}

func (p *play) observe(exchange *client.Exchange) {
	const mostBytes = 8 << 20
	p.runner.learnFrom(exchange, p.place)
	if !exchange.Control && !p.rulesSuspended {
		p.runner.rules.Judge(exchange)
	}
	for _, candidate := range p.spares {
		candidate.note(p.client.Dialect, exchange)
	}
	p.noteReusable(exchange)
	entry := transcribed{exchange.Abridged(), p.purpose, p.stage.Name, exchange.Session}
	if exchange.Control {
		entry.purpose = purposeControl
	}
	p.transcriptBytes += len(entry.exchange.Frame)
	if p.transcriptBytes <= mostBytes {
		p.transcript = append(p.transcript, entry)
	}
	if entry.purpose >= purposeControl {
		return
	}
	p.lastExchange, p.wrote = entry.exchange, p.wrote || exchange.Command.Writes()
	p.readFailed = p.readFailed || client.Reads(exchange.Command) && p.isVague(entry.exchange)
	if exchange.Reply.Code() == epp.SessionLimit {
		p.atSessionLimit = exchange.Account
	}
	if p.runner.isForeign(exchange.Account, client.MessageID(exchange.Reply)) {
		if client.Mentions(exchange.Reply, func(text string) bool { return strings.Contains(text, "eppspec-") }) {
			p.otherRunsMessage = exchange.Account
		} else {
			p.runner.held.set(exchange.Account.ID, time.Now())
		}
	}
}

func (p *play) enter(number int, name string, purpose purpose) {
	p.stage.Number, p.stage.Name, p.purpose = number, name, purpose
	if p.announce != nil {
		p.announce(p.stage)
	}
}

// run plays the set-up and the steps, up to the first that fails. It is the one loop
// that drives a case. unclaimed says why the case cannot be played, or is nil.
func (p *play) run(ctx context.Context, unclaimed error) {
	s := p.newScript(&p.scenario.Body)
	s.ctx, s.row = ctx, p.scenario.Row
	p.enter(0, "set-up", purposeSetUp)
	err := cmp.Or(ctx.Err(), unclaimed)
	if err == nil {
		err = p.setUp(ctx, s)
	}
	for i, passed := 0, true; i < len(p.scenario.Steps) && passed && err == nil; i++ {
		p.enter(i+1, fmt.Sprintf("step %d", i+1), purposeStep)
		passed, err = p.step(ctx, s, &p.scenario.Steps[i])
	}
	if err != nil {
		p.endWith(ctx, err)
	}
}

func (p *play) setUp(ctx context.Context, s *script) error {
	if p.runner.Gone() != nil {
		return &stop{status: report.Skip, kind: report.NotReached, reason: "the server had stopped answering"}
	}
	if err := p.require(p.scenario.Needs); err != nil {
		return err
	}
	p.applies = true
	if err := p.scope.Afford(p.scenario.Cost.Writes, p.scenario.Cost.Refusals); err != nil {
		return err
	}
	if p.scenario.Claims.ReadsQueue {
		p.removeSparesInTransfer(ctx)
		p.drainMessages(ctx, true)
	}
	return s.prepare(ctx)
}

// require prefers the reason that no setting would remove.
func (p *play) require(needs []scenario.Need) error {
	var first error
	for _, need := range needs {
		if !need.Holds(p.runner.env) {
			unmet := unmet(need)
			if unmet.kind == report.NotApplicable {
				return unmet
			}
			if first == nil {
				first = unmet
			}
		}
	}
	return first
}

func (p *play) step(ctx context.Context, s *script, step *scenario.Step) (passed bool, err error) {
	findings, err := s.perform(ctx, step)
	if err != nil {
		return false, err
	}
	passed = !failed(findings)
	if !passed {
		excused := p.excuse(findings)
		if step.Setup && !excused {
			p.stop = blockedBy(p.stage.Name+", which sets the case up,", findings)
		}
	}
	p.explain(findings)
	p.add(findings)
	return passed, nil
}

func (p *play) add(findings []finding) {
	for _, f := range findings {
		f.step = p.stage.Number
		p.findings = append(p.findings, f.abridged())
	}
}

// judgeRule adds to the play that stands what all the run's replies show of the case's
// rule. The case's own set-up and steps only add replies, and must not hide the others.
func (p *play) judgeRule(ctx context.Context, standing *play) {
	if p.scenario.Rule == "" || !p.applies || ctx.Err() != nil {
		return
	}
	p.enter(0, "every reply", purposeRule)
	tally, err := p.runner.rules.Tally(ctx, p.scenario)
	if err == nil && tally.Judged == 0 {
		if standing.stop != nil || failed(standing.findings) {
			return
		}
		err = notApplicable("this run had no reply that the rule applies to")
	}
	if standing.stop != nil {
		standing.stop, standing.findings = nil, nil
	}
	if err != nil {
		standing.endWith(ctx, err)
	}
	for _, breaches := range []rules.Breaches{tally.Broken, tally.Excused} {
		for i, breach := range breaches.Examples {
			f := finding{at: p.scenario.Position, Mismatch: breach.Mismatch, exchange: breach.Exchange}
			if breach.Departure != nil {
				f.Warning, f.Note = true, knownDeparture(breach.Departure)
			}
			if i == 0 {
				f.Note = fmt.Sprintf("%d of %d replies break this rule. %s", breaches.Count, tally.Judged, f.Note)
			}
			standing.findings = append(standing.findings, f)
		}
	}
}

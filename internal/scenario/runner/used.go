package runner

import (
	"context"
	"fmt"
	"slices"

	"github.com/eppspec/eppspec/internal/client"
	"github.com/eppspec/eppspec/internal/client/cleanup"
	"github.com/eppspec/eppspec/internal/client/ledger"
	"github.com/eppspec/eppspec/internal/dialect"
	"github.com/eppspec/eppspec/internal/scenario"
	"github.com/eppspec/eppspec/report"
)

// A case that asks for an object for a transfer, or for its statuses, does not count on a
// new one. When a built-in case has passed, the transfer is withdrawn and the statuses are
// removed. If info then shows the object as it was made, the next such case gets it.
// Only a pass stands on a used object: any other attempt is made again on a new one.

// reusable is an object that may serve one case after another. One play has it at a time.
type reusable struct {
	object *dialect.Object
	// key stands for its kind and options.
	key string
	// asMade is its first info, and latest the one after its latest case.
	asMade, latest *client.Exchange
	// altered is set by a write that the clean-up does not undo, and that info may not show.
	altered bool
}

func (o *reusable) ledgerKey() ledger.Key {
	return ledger.Key{Kind: o.object.Kind.Name, ID: o.object.ID}
}

// takesUsed reports whether a fixture may be a used object, which takes a play that can be repeated.
// Under a budget, removing statuses would use up the writes that are reserved for the delete.
func (p *play) takesUsed(given *scenario.Given) bool {
	r := p.runner
	repeatable := p.stage.Attempt == 1 && !r.Options.NoRetries && !p.client.Budgeted()
	return repeatable && r.library.MayBeUsed(p.scenario, given) && !r.onlyNew.Load()
}

// takeUsed returns a used object, or else one that may become so.
func (s *script) takeUsed(ctx context.Context, given *scenario.Given, options map[string]string) (bundle, error) {
	p, key := s.play, fixtureKey(given, options)
	if taken := p.runner.used.take(1, func(idle *reusable) bool { return idle.key == key }); taken != nil {
		p.scope.Own([]ledger.Key{taken[0].ledgerKey()})
		p.scope.Remember(taken[0].latest)
		return bundle{fixtures: map[string]*fixture{"it": {Object: taken[0].object, exists: true}}}, nil
	}
	made, err := s.takeOwn(ctx, given, options)
	if err != nil {
		return made, err
	}
	f := made.fixtures["it"]
	if info := p.scope.Leases[0].Current(ctx, f.Kind, f.ID); info.Reply.Data() != nil {
		object := &reusable{object: f.Object, key: key, asMade: info}
		p.runner.reusable.set(object.ledgerKey(), object)
	}
	return made, nil
}

// noteReusable follows each exchange of the play.
func (p *play) noteReusable(exchange *client.Exchange) {
	kind, id := p.client.Dialect.Subject(exchange.Command)
	if kind == nil {
		return
	}
	object := p.runner.reusable.get(ledger.Key{Kind: kind.Name, ID: id})
	if object == nil {
		return
	}
	p.hadUsed = p.hadUsed || object.latest != nil
	if mayHaveWritten(exchange) && !exchange.Command.Reversible() {
		object.altered = true
	}
}

// leaveUsed undoes what the play did to its reusable objects, and keeps those that are
// then as they were made out of its clean-up.
func (p *play) leaveUsed(ctx context.Context) {
	if !p.passedAsBuiltIn() || p.ranProgram || p.runner.onlyNew.Load() {
		return
	}
	for _, entry := range p.scope.Objects() {
		object := p.runner.reusable.get(entry.Key)
		if object == nil || object.altered || inDoubt(entry) {
			continue
		}
		object.latest = cleanup.New(p.scope).GiveBack(ctx, cleanup.LoanOf(p.client, object.asMade))
		if p.isAsBefore(entry.ID, object.asMade, object.latest) {
			p.scope.Disown([]ledger.Key{entry.Key})
			p.runner.used.put(object)
		}
	}
}

// noteUsedObject gives later cases new objects, once a used one has kept a case from passing.
func (c *Case) noteUsedObject() {
	onUsed := func(p *play) bool { return p.summary.disturbance == usedObject }
	if !slices.ContainsFunc(c.plays, onUsed) || c.plays[c.decision.verdict].status() != report.Pass {
		return
	}
	c.runner.onlyNew.Store(true)
	c.runner.note(fmt.Sprintf("%s passed on a new object, but not on one that had earlier had a status or a transfer request. "+
		"Its transcript has both attempts. Later cases got new objects.", c.scenario.ID))
}

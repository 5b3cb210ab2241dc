package runner

import (
	"context"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/eppspec/eppspec/internal/client"
	"github.com/eppspec/eppspec/internal/client/cleanup"
	"github.com/eppspec/eppspec/internal/client/ledger"
	"github.com/eppspec/eppspec/internal/dialect"
	"github.com/eppspec/eppspec/internal/epp"
	"github.com/eppspec/eppspec/internal/scenario"
)

// A built-in case that passes, and leaves a fixture of its own as it was made, does not
// delete it. The next case that asks for the same gets it in place of a new one.

// spare is a fixture that may serve a further case.
type spare struct {
	bundle
	key     string
	objects []ledger.Key
	made    time.Time
	// inTransfer is set if the registry may queue messages about it.
	inTransfer bool
	// changed is set once a command that names it may have been carried out.
	changed bool
	// unproven holds the refused writes to it that no read-back has shown to be harmless.
	unproven map[*client.Exchange]*fixture
}

// takeOwn returns a spare fixture, or else makes one. A further attempt is to have new fixtures.
func (s *script) takeOwn(ctx context.Context, given *scenario.Given, options map[string]string) (bundle, error) {
	p, key := s.play, fixtureKey(given, options)
	if !p.scenario.UsesSpares() || p.stage.Attempt > 1 || !p.runner.library.MaySpare(given) {
		return s.build(ctx, given, options)
	}
	// A case may hold a new object's dates to the present, within the clock skew.
	oldest := time.Now().Add(-p.client.Target.Policy.ClockSkew / 10)
	taken := p.runner.spares.take(1, func(idle *spare) bool { return idle.key == key && idle.made.After(oldest) })
	if taken == nil {
		return s.makeSpare(ctx, given, options, key)
	}
	p.scope.Own(taken[0].objects)
	if taken[0].info != nil {
		p.scope.Remember(taken[0].info)
	}
	p.spares = append(p.spares, taken[0])
	return taken[0].bundle, nil
}

func (s *script) makeSpare(ctx context.Context, given *scenario.Given, options map[string]string, key string) (made bundle, err error) {
	p, f := s.play, &spare{key: key, made: time.Now(), unproven: map[*client.Exchange]*fixture{}}
	earlier, borrowed := len(p.spares), len(p.borrowed)
	f.objects = p.scope.Made(func() { made, err = s.build(ctx, given, options) })
	// The fixtures that it is made from go with it.
	for _, part := range p.spares[earlier:] {
		f.made = slices.MinFunc([]time.Time{f.made, part.made}, time.Time.Compare)
	}
	p.spares = p.spares[:earlier]
	derived := p.runner.library.Derived(given)
	f.bundle, f.inTransfer = made, derived != nil && derived.Claims.FillsQueue
	// Side by side, removing the last of those in transfer would hold the run up for longer than they save.
	sideBySide := p.runner.Options.Parallel > 1
	if err == nil && len(f.objects) > 0 && len(p.borrowed) == borrowed && (!f.inTransfer || !sideBySide) {
		p.spares = append(p.spares, f)
	}
	return made, err
}

// note follows each exchange of the case that has the fixture.
func (f *spare) note(d *dialect.Dialect, exchange *client.Exchange) {
	command := exchange.Command
	if exchange.Request == nil && exchange.HTTP == nil || client.Reads(command) {
		return
	}
	if command.Root == nil {
		f.changed = true // there is no telling what it named
		return
	}
	_, subject := d.Subject(command)
	for _, member := range f.fixtures {
		switch {
		case !mentions(command, member.ID):
		case mayHaveWritten(exchange):
			f.changed = true
		case strings.EqualFold(subject, member.ID):
			f.unproven[exchange] = member
		}
	}
}

// mayHaveWritten reports whether an exchange is a write that was not clearly refused.
func mayHaveWritten(exchange *client.Exchange) bool {
	code := exchange.Reply.Code()
	return !client.Reads(exchange.Command) && (!code.Refusal() || code >= epp.CommandFailed)
}

// inDoubt reports whether an object is not known to exist, with no command under way.
func inDoubt(entry ledger.Entry) bool { return entry.State != ledger.Created || entry.Unanswered != "" }

func mentions(command epp.Command, id string) bool {
	for node := range command.Root.Walk() {
		if strings.Contains(strings.ToLower(node.Text), strings.ToLower(id)) {
			return true
		}
	}
	return false
}

// noteUnchanged follows a read-back that shows an object as it was before an exchange.
func (p *play) noteUnchanged(object *fixture, exchange *client.Exchange) {
	for _, candidate := range p.spares {
		if candidate.unproven[exchange] == object {
			delete(candidate.unproven, exchange)
		}
	}
}

// leaveSpares keeps the fixtures that are as they were made out of the play's clean-up.
func (p *play) leaveSpares() {
	if !p.passedAsBuiltIn() || p.ranProgram {
		return
	}
	doubted := func(key ledger.Key) bool {
		entry, _ := p.client.Ledger.Get(key)
		return inDoubt(entry)
	}
	candidates := p.spares
	p.spares = nil
	for _, f := range candidates {
		if !f.changed && len(f.unproven) == 0 && !slices.ContainsFunc(f.objects, doubted) {
			object := f.fixtures["it"]
			f.info = p.scope.Recall(ledger.Key{Kind: object.Kind.Name, ID: object.ID})
			p.scope.Disown(f.objects)
			p.runner.spares.put(f)
		}
	}
}

// removeSparesInTransfer keeps the registry from ending one of their transfers, and
// saying so, while a case reads the queues.
func (p *play) removeSparesInTransfer(ctx context.Context) {
	defer p.during(purposeCleanUp)()
	for _, f := range p.runner.spares.take(math.MaxInt, func(idle *spare) bool { return idle.inTransfer }) {
		p.scope.Own(f.objects)
	}
	cleanup.New(p.scope).Sweep(ctx, p.scope.Objects())
}

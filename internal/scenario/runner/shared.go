package runner

import (
	"context"
	"errors"
	"slices"
	"strings"
	"sync"

	"github.com/eppspec/eppspec/internal/client"
	"github.com/eppspec/eppspec/internal/client/ledger"
	"github.com/eppspec/eppspec/internal/scenario"
)

// sharedFixtures are those that cases use one after another, and leave as they found
// them. Cases that are played at once each get their own.
type sharedFixtures struct {
	mu   sync.Mutex
	idle map[string][]bundle
	// refusals holds how the making of each was refused, the latest last.
	refusals map[string][]error
}

// sharedFixture is one that a play has leased. Its key stands for its kind and options.
type sharedFixture struct {
	bundle
	key string
}

// take returns an idle fixture, or else the refusal that its making is known to meet.
func (f *sharedFixtures) take(key string) (idle bundle, found bool, err error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if all := f.idle[key]; len(all) > 0 {
		f.idle[key] = all[1:]
		return all[0], true, nil
	}
	if refusals := f.refusals[key]; len(refusals) >= client.ConfirmedAfter {
		return bundle{}, false, refusals[len(refusals)-1]
	}
	return bundle{}, false, nil
}

func (f *sharedFixtures) put(fixture sharedFixture) {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.idle[fixture.key] = append(f.idle[fixture.key], fixture.bundle)
}

func (f *sharedFixtures) noteMaking(key string, err error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if err == nil {
		delete(f.refusals, key)
	} else if errors.As(err, new(*client.RefusedError)) {
		f.refusals[key] = append(f.refusals[key], err)
	}
}

func (s *script) leaseShared(ctx context.Context, given *scenario.Given, options map[string]string) (bundle, error) {
	p, key := s.play, fixtureKey(given, options)
	if i := slices.IndexFunc(p.shared, func(leased sharedFixture) bool { return leased.key == key }); i >= 0 {
		return p.shared[i].bundle, nil
	}
	var made bundle
	var found bool
	var err error
	if p.stage.Attempt == 1 {
		made, found, err = p.runner.shared.take(key)
	}
	if !found && err == nil {
		spares := len(p.spares)
		p.scope.ForRun(ctx, func() { made, err = s.build(ctx, given, options) })
		p.spares = p.spares[:spares] // its parts are no longer the case's to pass on
		p.runner.shared.noteMaking(key, err)
	}
	if made.info != nil {
		p.scope.Remember(made.info)
	}
	if err == nil {
		p.shared = append(p.shared, sharedFixture{made, key})
	}
	return made, err
}

// returnShared leaves to later cases the shared fixtures that this one cannot have changed.
func (p *play) returnShared() {
	for _, leased := range p.shared {
		object := leased.fixtures["it"]
		changed := slices.ContainsFunc(p.transcript, func(entry transcribed) bool {
			kind, id := p.client.Dialect.Subject(entry.exchange.Command)
			return entry.purpose != purposeSetUp && kind == object.Kind && strings.EqualFold(id, object.ID) &&
				entry.exchange.Command.Writes() && !entry.exchange.Reply.Code().Refusal()
		})
		if !changed && !p.ranProgram && !failed(p.findings) {
			leased.info = p.scope.Recall(ledger.Key{Kind: object.Kind.Name, ID: object.ID})
			p.runner.shared.put(leased)
		}
	}
}

package runner

import (
	"context"
	"fmt"
	"slices"

	"github.com/eppspec/eppspec/internal/client"
	"github.com/eppspec/eppspec/internal/dialect"
	"github.com/eppspec/eppspec/internal/epp/template"
	"github.com/eppspec/eppspec/internal/epp/xmltree"
	"github.com/eppspec/eppspec/internal/scenario"
)

// fixture is an object that a case refers to by name.
type fixture struct {
	*dialect.Object
	// owner is the registrar that made it.
	owner  scenario.Role
	exists bool
	// info is the object's infData as first read; altered is set once a derived
	// fixture's steps may have outdated it.
	info    *xmltree.Node
	altered bool
}

// bundle is all that one entry of given brings into a case. The object itself is "it".
type bundle struct {
	fixtures map[string]*fixture
	values   map[string]template.Value
	// info is the last on the object of the case that had it before, if that may be recalled.
	info *client.Exchange
}

func (s *script) give(ctx context.Context, given *scenario.Given) (bundle, error) {
	options := map[string]string{}
	for i := range given.Options {
		value, err := s.value(&given.Options[i].Value)
		if err != nil {
			return bundle{}, err
		}
		options[given.Options[i].Name] = value.Text
	}
	switch life, _ := given.Base(); {
	case s.preparedState(given) != "":
		return s.build(ctx, given, options)
	case life == scenario.Shared:
		return s.leaseShared(ctx, given, options)
	case s.play.takesUsed(given):
		return s.takeUsed(ctx, given, options)
	}
	return s.takeOwn(ctx, given, options)
}

// fixtureKey is the same for fixtures that could stand in for each other.
func fixtureKey(given *scenario.Given, options map[string]string) string {
	return fmt.Sprint(given.Kind, given.As, options)
}

func (s *script) build(ctx context.Context, given *scenario.Given, options map[string]string) (bundle, error) {
	if derived := s.play.runner.library.Derived(given); derived != nil {
		return s.play.derive(ctx, derived, options)
	}
	life, kindName := given.Base()
	kind, owner := s.client.Dialect.Kind(kindName), s.play.scope.Leases[given.As]
	f := &fixture{owner: given.As}
	var err error
	switch state := s.preparedState(given); {
	case state != "":
		f, err = s.play.borrow(ctx, kind, state)
	case life == scenario.Free:
		f.Object = owner.Name(ctx, kind)
	case life == scenario.New:
		f.Object, err = owner.Draft(ctx, kind, options)
	default:
		f.Object, err = owner.Make(ctx, kind, options)
		f.exists = true
	}
	return bundle{fixtures: map[string]*fixture{"it": f}}, err
}

// preparedState names the target's objects that must stand in for a new one, or is "".
func (s *script) preparedState(given *scenario.Given) string {
	policy := &s.client.Target.Policy
	unknownSecret := slices.Contains(policy.AuthInfo.Assigned, "domain") && len(s.client.Target.Prepared["domain.aged"]) > 0
	locked := given.For == "transfer" && (!policy.TransferNew || unknownSecret) || given.For == "renew" && !policy.RenewNew
	if _, kind := given.Base(); given.Prepared == "" && kind == "domain" && locked {
		return "aged"
	}
	return given.Prepared
}

// derive plays a fixture's own body. Its failures block the case: they are not
// what the case is about.
func (p *play) derive(ctx context.Context, derived *scenario.Fixture, options map[string]string) (bundle, error) {
	inner := p.newScript(&derived.Body)
	inner.ctx = ctx
	for key, text := range options {
		inner.values["with."+key] = template.Text(text)
	}
	if err := p.queuesOpen(ctx, derived.Steps); err != nil {
		return bundle{}, err
	}
	if err := inner.prepare(ctx); err != nil {
		return bundle{}, err
	}
	for i := range derived.Steps {
		findings, err := inner.perform(ctx, &derived.Steps[i])
		if err != nil {
			return bundle{}, err
		}
		if failed(findings) {
			blocked := blockedBy("the fixture "+derived.Name, findings)
			blocked.findings = findings
			return bundle{}, blocked
		}
	}
	for _, f := range inner.fixtures {
		f.altered = f.altered || len(derived.Steps) > 0
	}
	return bundle{fixtures: inner.fixtures, values: inner.values}, nil
}

func (s *script) fixtureValue(f *fixture, key string) (template.Value, error) {
	if value, ok := f.Values[key]; ok {
		return value, nil
	}
	switch {
	case key == "name", key == "id":
		return template.Value{Text: f.ID, Caseless: f.Kind.Caseless(&s.client.Target.Policy)}, nil
	case key == "authInfo" && f.AuthInfo == "":
		return template.Value{}, withheld("needs the authInfo of a prepared "+f.Kind.Name, "give its auth_info under prepared in the target")
	case key == "authInfo":
		return template.Text(f.AuthInfo), nil
	case key == "create" && f.Create.Root != nil:
		return template.Markup(s.client.Dialect.Prefixes.Style().Element(f.Create.Verb())), nil
	}
	if f.info == nil && slices.Contains(scenario.InfoValues(), key) {
		if err := s.readInfo(s.ctx, f); err != nil {
			return template.Value{}, err
		}
	}
	if element := f.info.Get(key); element != nil && len(element.Children) == 0 {
		return template.Text(element.Token()), nil
	}
	return template.Value{}, notApplicable("needs a " + f.Kind.Name + " that has " + key)
}

func (s *script) readInfo(ctx context.Context, f *fixture) error {
	info := s.play.scope.Leases[f.owner].Current(ctx, f.Kind, f.ID)
	if info.Err != nil {
		return info.Err
	}
	if info.Reply.Data() == nil {
		return &client.RefusedError{Action: "show a " + f.Kind.Name, Exchange: info}
	}
	f.info, f.altered = info.Reply.Data(), false
	return nil
}

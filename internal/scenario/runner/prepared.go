package runner

import (
	"cmp"
	"context"
	"slices"
	"strings"
	"time"

	"github.com/eppspec/eppspec/internal/client"
	"github.com/eppspec/eppspec/internal/client/cleanup"
	"github.com/eppspec/eppspec/internal/client/ledger"
	"github.com/eppspec/eppspec/internal/dialect"
	"github.com/eppspec/eppspec/internal/epp/template"
	"github.com/eppspec/eppspec/internal/scenario/match"
	"github.com/eppspec/eppspec/internal/target"
	"github.com/eppspec/eppspec/internal/transport"
)

// borrowed is a prepared object that a case has borrowed, with how it was found.
type borrowed struct {
	*fixture
	before *client.Exchange
	loan   ledger.Loan
}

// borrow finds an object that the target lists in a state, and that still is the
// first registrar's.
func (p *play) borrow(ctx context.Context, kind *dialect.Kind, state string) (*fixture, error) {
	owner, list := p.scope.Leases[0], kind.Name+"."+state
	offered := p.client.Target.Prepared[list]
	for _, prepared := range p.runner.freshFirst(kind, offered) {
		key := ledger.Key{Kind: kind.Name, ID: prepared.ID}
		usable := !p.runner.spent.get(key) || state == "restorable" && p.runner.restored.get(key)
		if !usable ||
			slices.ContainsFunc(p.borrowed, func(b borrowed) bool { return b.Kind == kind && b.ID == prepared.ID }) {
			continue
		}
		info := owner.Do(ctx, kind.Info(prepared.ID))
		if info.Err != nil {
			return nil, info.Err
		}
		p.scope.Remember(info)
		data := info.Reply.Data()
		// Cases try what a server's status forbids. Without it, a delete would go through.
		unprotected := strings.HasPrefix(state, "server") && !slices.Contains(dialect.Statuses(data), state)
		if unprotected || !owner.Is(data.Get("clID").Token()) {
			p.runner.spent.set(key, true)
			p.runner.restored.set(key, false)
			continue
		}
		loan, err := cleanup.New(p.scope).Borrow(info)
		if err != nil {
			return nil, err
		}
		shown := cmp.Or(data.Get("authInfo", "pw").Token(), data.Get("authInfo").Token())
		f := &fixture{exists: true, info: data, Object: &dialect.Object{
			Kind: kind, ID: prepared.ID, AuthInfo: cmp.Or(shown, prepared.AuthInfo), Values: map[string]template.Value{},
		}}
		p.borrowed = append(p.borrowed, borrowed{f, info, loan})
		return f, nil
	}
	if len(offered) == 0 {
		return nil, withheld("needs a prepared "+list, "list one under prepared: "+list+" in the target")
	}
	return nil, withheld("every prepared "+list+" is used up, missing, in another state or not the first registrar's",
		"list more under prepared: "+list+" in the target")
}

// returnBorrowed undoes what is simple to undo. An object that still differs is
// not lent again, and the result says so.
func (p *play) returnBorrowed(ctx context.Context) {
	for _, b := range p.borrowed {
		after := cleanup.New(p.scope).GiveBack(ctx, b.loan)
		if transport.IsClosed(after.Err) {
			after = cleanup.New(p.scope).GiveBack(ctx, b.loan) // on a new session
		}
		if !p.isAsBefore(b.ID, b.before, after) {
			p.runner.spent.set(b.loan.Key, true)
			p.runner.restored.set(b.loan.Key, p.canBeRestoredAgain(b, after))
		}
	}
}

// isAsBefore reports whether two infos agree, apart from the last update and the given parts.
func (p *play) isAsBefore(id string, before, after *client.Exchange, except ...string) bool {
	unchanged := match.Unchanged(id, AnswerOf(before), p.client.Dialect.Prefixes, append(except, "upID", "upDate")...)
	same, _ := unchanged.Match(AnswerOf(after))
	return same
}

// canBeRestoredAgain reports whether a domain has only gained time, as registries add a
// year with a restore, and has room for another year.
func (p *play) canBeRestoredAgain(b borrowed, after *client.Exchange) bool {
	same := p.isAsBefore(b.ID, b.before, after, "exDate", "rgp:infData")
	expires, err := time.Parse(time.RFC3339, after.Reply.Data().Get("exDate").Token())
	return same && err == nil && expires.Before(p.client.Now().AddDate(p.client.Target.Policy.Periods.Max-1, 0, 0))
}

// freshFirst puts the objects that a case has changed last.
func (r *Runner) freshFirst(kind *dialect.Kind, offered []target.Prepared) []target.Prepared {
	var fresh, changed []target.Prepared
	for _, prepared := range offered {
		if r.spent.get(ledger.Key{Kind: kind.Name, ID: prepared.ID}) {
			changed = append(changed, prepared)
		} else {
			fresh = append(fresh, prepared)
		}
	}
	return append(fresh, changed...)
}

// noteSpent lists the prepared objects that the operator will have to prepare again.
func (r *Runner) noteSpent() {
	var ids []string
	for key := range r.spent.all() {
		ids = append(ids, key.ID)
	}
	slices.Sort(ids)
	if len(ids) > 0 {
		r.note("These prepared objects were changed by a case or could not be used: " + strings.Join(ids, ", ") + ".")
	}
}

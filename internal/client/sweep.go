package client

import (
	"context"
	"fmt"
	"slices"

	"github.com/eppspec/eppspec/internal/dialect"
	"github.com/eppspec/eppspec/internal/epp"
	"github.com/eppspec/eppspec/internal/ledger"
	"github.com/eppspec/eppspec/internal/transport"
	"github.com/eppspec/eppspec/report"
)

// remnant is an object that one attempt did not remove.
type remnant struct {
	entry  ledger.Entry
	reason string
	// linked is set when only another object stands in the way.
	linked bool
	// loosened is set when the attempt changed something, so another may get further.
	loosened bool
	// pending is set while the server is still working on the object.
	pending bool
}

// Sweep deletes objects, lifting prohibitions and following transfers, and
// returns those that remain. It goes round while it makes progress, since
// objects hold each other in place. Entries should come newest first.
func (c *Client) Sweep(ctx context.Context, entries []ledger.Entry) []report.Leftover {
	return c.leftovers(c.sweep(ctx, entries))
}

// SweepAll restores passwords, removes all that the ledger holds, waiting for
// pending actions, and clears the run's poll messages.
func (c *Client) SweepAll(ctx context.Context) []report.Leftover {
	var leftovers []report.Leftover
	for _, a := range c.Accounts {
		if err := a.restorePassword(ctx); err != nil {
			leftovers = append(leftovers, report.Leftover{Kind: "password", ID: a.ID, Reason: c.Secrets.Text(err.Error())})
		}
	}
	for _, loan := range c.Ledger.Loans() {
		leftovers = append(leftovers, report.Leftover{Kind: loan.Kind, ID: loan.ID, Reason: "a case may have changed this prepared object, and the server has not shown it since"})
	}
	var remnants []remnant
	Await(ctx, c.Target.Policy.Pending.Wait, func() bool {
		remnants = c.sweep(ctx, c.Ledger.Since(0))
		return c.pendingStalls || !slices.ContainsFunc(remnants, func(r remnant) bool { return r.pending })
	})
	c.DrainMessages(ctx)
	return append(leftovers, c.leftovers(remnants)...)
}

// Removed counts the deletes of the sweep that the server has accepted.
func (c *Client) Removed() int { return c.removed }

func (c *Client) sweep(ctx context.Context, entries []ledger.Entry) []remnant {
	const fruitlessRounds = 2
	unreachable := outages{}
	for fruitless := 0; ; {
		var remnants []remnant
		var again []ledger.Entry
		loosened := false
		for _, entry := range entries {
			if left := c.attempt(ctx, entry, unreachable); left != nil {
				remnants, again = append(remnants, *left), append(again, left.entry)
				loosened = loosened || left.loosened
			}
		}
		if len(again) == len(entries) {
			if fruitless++; !loosened || fruitless > fruitlessRounds {
				return remnants
			}
		}
		entries = again
	}
}

// outages holds each account's recent failures to reach the server, so that a
// dead one does not cost a timeout per object.
type outages map[*Account][]error

func (c *Client) attempt(ctx context.Context, entry ledger.Entry, unreachable outages) *remnant {
	account, kind := c.Account(entry.Registrar), c.Dialect.Kind(entry.Kind)
	if account == nil || kind == nil {
		return &remnant{entry: entry, reason: "the target does not name its registrar or dialect"}
	}
	for len(unreachable[account]) < 2 {
		left, err := c.remove(ctx, account, kind, entry)
		if err == nil {
			delete(unreachable, account)
			if left == nil {
				c.Ledger.Forget(entry.Key)
			} else {
				c.Ledger.Put(left.entry)
			}
			return left
		}
		unreachable[account] = append(unreachable[account], err)
		// An object that breaks the server's reply must not keep the others from their turn.
		if len(unreachable[account]) == 2 && !transport.IsTimeout(err) && account.Do(ctx, epp.Hello()).Err == nil {
			delete(unreachable, account)
			return &remnant{entry: entry, reason: err.Error()}
		}
	}
	return &remnant{entry: entry, reason: unreachable[account][0].Error()}
}

// remove returns nil once the object is gone, or proves not to be the run's.
func (c *Client) remove(ctx context.Context, account *Account, kind *dialect.Kind, entry ledger.Entry) (*remnant, error) {
	left := &remnant{entry: entry, loosened: true}
	var refusal epp.Reply
	if stuck, err := account.withdraw(ctx, kind, entry); stuck != nil || err != nil {
		return stuck, err
	}
	if entry.State == ledger.Created && !c.marks(entry.ID) {
		info := account.Inspect(ctx, kind, entry.ID)
		if info.Err != nil || info.Reply.Data() != nil && !c.madeByRun(ctx, entry, info) {
			return nil, info.Err
		}
		if code := info.Reply.Code(); code == epp.ObjectMissing {
			return nil, nil
		} else if info.Reply.Data() == nil {
			return &remnant{entry: entry, reason: "only info could show it to be the run's, and " + noData(info.Reply)}, nil
		}
	}
	if entry.State == ledger.Created {
		deletion := account.Do(ctx, kind.Delete(entry.ID))
		switch code := deletion.Reply.Code(); {
		case deletion.Err != nil:
			return nil, deletion.Err
		case code == epp.ObjectMissing:
			return nil, nil
		case code.Success():
			left.entry.State = ledger.Deleted
			c.removed++
		default:
			refusal = deletion.Reply
		}
	}
	info := account.Inspect(ctx, kind, entry.ID)
	data, code := info.Reply.Data(), info.Reply.Code()
	unconfirmed := entry.State == ledger.Intended || entry.State == ledger.Refused
	switch {
	case info.Err != nil:
		return nil, info.Err
	case code == epp.ObjectMissing, (data != nil || unconfirmed && code < epp.CommandFailed) && !c.madeByRun(ctx, entry, info):
		return nil, nil
	case data == nil && code.Success():
		// Nothing says that a purge is due, so a later clean-up deletes it again.
		left.entry.State, left.reason, left.loosened = entry.State, noData(info.Reply), false
		return left, nil
	case data == nil && left.entry.State == ledger.Deleted:
		left.reason, left.loosened = "deleted; the registry has yet to purge it", false
		return left, nil
	case data == nil:
		left.reason, left.loosened = noData(info.Reply), false
		return left, nil
	}
	left.entry.Registrar = info.Account.ID
	return c.prepareRetry(ctx, info, refusal, left), nil
}

func noData(info epp.Reply) string {
	if info.Code().Success() {
		return "info succeeds, but with no data"
	}
	return "info is refused: " + info.Summary()
}

// prepareRetry says why an object is still there, and lifts what it can.
func (c *Client) prepareRetry(ctx context.Context, info *Exchange, refusal epp.Reply, left *remnant) *remnant {
	kind, data := c.Dialect.Kind(left.entry.Kind), info.Reply.Data()
	statuses := dialect.Statuses(data)
	switch {
	case slices.Contains(statuses, "pendingDelete"), left.entry.State == ledger.Deleted && kind.Lingers:
		left.entry.State, left.reason = ledger.Deleted, "deleted; the registry has yet to purge it"
		left.loosened, left.pending = false, c.Target.Policy.Pending.Delete
		return left
	case left.entry.State == ledger.Deleted:
		left.reason = "the server accepted a delete, yet the object is still there"
	case refusal.Root == nil:
		left.reason = "its delete has not been tried"
	default:
		left.reason = "the delete is refused: " + refusal.Summary()
		left.linked = refusal.Code() == epp.AssociationProhibits || slices.Contains(statuses, "linked")
		left.loosened = refusal.Code() == epp.AuthorizationError
	}
	if sponsor := data.Get("clID").Token(); !info.Account.Is(sponsor) && sponsor != "" {
		left.reason = fmt.Sprintf("it now belongs to %s, which the target does not name", sponsor)
	}
	left.entry.State = ledger.Created
	left.pending = slices.ContainsFunc(statuses, func(status string) bool {
		return status == "pendingCreate" || status == "pendingUpdate" || status == "pendingRenew"
	})
	if kind.Release != nil {
		for _, command := range kind.Release(info.Account.Env(ctx), data) {
			left.loosened = info.Account.Do(ctx, command).Reply.Code().Success() || left.loosened
		}
	}
	return left
}

func (c *Client) leftovers(remnants []remnant) []report.Leftover {
	purgeDue := slices.ContainsFunc(c.Ledger.Since(0), func(entry ledger.Entry) bool { return entry.State == ledger.Deleted })
	var leftovers []report.Leftover
	for _, left := range remnants {
		leftover := report.Leftover{
			Kind: left.entry.Kind, ID: left.entry.ID, Reason: c.Secrets.Text(left.reason),
			AwaitsPurge: left.entry.State == ledger.Deleted,
		}
		if left.linked && purgeDue {
			leftover.Reason, leftover.AwaitsPurge = "linked to a deleted object that the registry has yet to purge", true
		}
		leftovers = append(leftovers, leftover)
	}
	return leftovers
}

package cleanup

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/eppspec/eppspec/internal/client"
	"github.com/eppspec/eppspec/internal/client/ledger"
	"github.com/eppspec/eppspec/internal/dialect"
	"github.com/eppspec/eppspec/internal/epp"
)

// giveBack sees to the prepared objects that a case held when its run ended. The
// sweep reports those that the server gives no answer about.
func (o *Outcome) giveBack(ctx context.Context, c *Cleaner, l *ledger.Ledger) {
	for _, loan := range l.Loans() {
		state := "the target no longer lists it under prepared, so it is left as it is"
		if !c.client.Target.Lends(loan.Kind, loan.ID) || c.scope.Lease(loan.Registrar) == nil || c.client.Dialect.Kind(loan.Kind) == nil {
			l.ForgetLoan(loan.Key)
		} else {
			info := persist(ctx, func() *client.Exchange { return c.GiveBack(ctx, loan) })
			if l.OnLoan(loan.Key) {
				continue
			}
			state = c.client.Secrets.Text(condition(loan, info.Reply))
		}
		o.Notes = append(o.Notes, fmt.Sprintf("run %s had borrowed the prepared %s %s: %s", l.Run().Token, loan.Kind, loan.ID, state))
	}
}

// condition compares an object with what the ledger knows of it.
func condition(loan ledger.Loan, info epp.Reply) string {
	data := info.Data()
	if data == nil {
		return "prepare it again, since info now says " + info.Summary()
	}
	var changes []string
	compare := func(what, was, is string) {
		if !strings.EqualFold(was, is) {
			changes = append(changes, fmt.Sprintf("its %s went from %s to %s", what, was, is))
		}
	}
	listed := func(statuses []string) string { return fmt.Sprint(slices.Sorted(slices.Values(statuses))) }
	compare("sponsor", loan.Registrar, data.Get("clID").Token())
	compare("statuses", listed(loan.Statuses), listed(dialect.Statuses(data)))
	compare("expiry", loan.Expires, data.Get("exDate").Token())
	if len(changes) > 0 {
		return "prepare it again, since " + strings.Join(changes, ", and ")
	}
	return "its sponsor, statuses and expiry are as before; check its authInfo and other details"
}

// LoanOf says how an info has found an object, for GiveBack.
func LoanOf(c *client.Client, info *client.Exchange) ledger.Loan {
	kind, id := c.Dialect.Subject(info.Command)
	return ledger.Loan{
		Key: ledger.Key{Kind: kind.Name, ID: id}, Registrar: info.Account.ID, Noted: time.Now().UTC(),
		Statuses: dialect.Statuses(info.Reply.Data()), Expires: info.Reply.Data().Get("exDate").Token(),
	}
}

// Borrow notes how an info has found a prepared object, before a case may change it.
func (c *Cleaner) Borrow(info *client.Exchange) (ledger.Loan, error) {
	loan := LoanOf(c.client, info)
	if !c.client.Target.Writes {
		return loan, nil
	}
	return loan, c.client.Ledger.IntendLoan(loan)
}

// GiveBack undoes what is simple to undo, and returns the object's info after
// that. The loan stays open unless the server has answered.
func (c *Cleaner) GiveBack(ctx context.Context, loan ledger.Loan) *client.Exchange {
	defer c.scope.Cleaning(false)()
	owner, kind := c.scope.Lease(loan.Registrar), c.client.Dialect.Kind(loan.Kind)
	info := owner.Current(ctx, kind, loan.ID)
	if commands := reversals(kind, loan, info.Reply); len(commands) > 0 {
		for _, command := range commands {
			if sent := c.scope.Lease(info.Account.ID).Do(ctx, command); client.Unreachable(sent.Err) || ctx.Err() != nil {
				return sent
			}
		}
		info = owner.Inspect(ctx, kind, loan.ID)
	}
	if info.Err == nil && !vague(info.Reply.Code()) {
		c.client.Ledger.ForgetLoan(loan.Key)
	}
	return info
}

// reversals builds the commands that undo a delete, a transfer request and added client statuses.
func reversals(kind *dialect.Kind, loan ledger.Loan, info epp.Reply) (commands []epp.Command) {
	if !slices.Contains(loan.Statuses, "pendingDelete") {
		commands = dialect.Restoration(kind, info)
	}
	added := slices.DeleteFunc(dialect.Statuses(info.Data()), func(status string) bool { return slices.Contains(loan.Statuses, status) })
	if slices.Contains(added, "pendingTransfer") {
		commands = append(commands, kind.Transfer("reject", loan.ID))
	}
	// While clientUpdateProhibited stands, no other status can be removed.
	if i := slices.Index(added, "clientUpdateProhibited"); i > 0 {
		added[0], added[i] = added[i], added[0]
	}
	for _, status := range added {
		if strings.HasPrefix(status, "client") {
			commands = append(commands, kind.Command("update", loan.ID, kind.Element("rem", kind.Element("status").Set("s", status))))
		}
	}
	return commands
}

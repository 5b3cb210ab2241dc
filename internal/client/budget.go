package client

import (
	"github.com/eppspec/eppspec/internal/client/ledger"
	"github.com/eppspec/eppspec/internal/epp"
)

// Charge is what a command counts against the target's limits. Any command may be
// refused, so each counts as a refusal until its answer shows otherwise.
type Charge struct {
	Write, Create bool
	// Undo is how many writes it adds to those that a load's clean-up will need; -1 for a delete.
	Undo int

	// subject is the object of a write outside a load, and undoes the writes that it may add for that object.
	subject  ledger.Key
	undoes   int
	transfer bool
	// cleaning is set for the clean-up's commands, which may use what is reserved for it.
	// All of that is theirs if last is set too, and otherwise only the subject's part.
	cleaning, last bool
}

// maxUndo is the most writes that one object's removal takes: to reject a transfer,
// lift two prohibitions, unlink its hosts, and delete it.
const maxUndo = 5

// budget is what an account has used of the limits. The client's lock guards it.
type budget struct {
	creates, writes, refusals, inFlight int
	// undo holds the writes reserved for the clean-up of each object, and loadUndo those for a load's domains.
	undo     map[ledger.Key]int
	loadUndo int
	// inFlightUndo is what the commands under way may add to undo.
	inFlightUndo int
	// promised is the estimated cost of the cases under way.
	promisedWrites, promisedRefusals int
}

// Budgeted reports whether the target limits writes or refusals.
func (c *Client) Budgeted() bool { return c.Target.Limits.Budgeted() }

func usedUp(limit string) *WithheldError {
	return &WithheldError{"the run has used up limits." + limit, "raise limits." + limit + ", or select fewer cases"}
}

// Reserve counts a command that is about to be sent, unless it would pass a limit or
// take what the clean-up will need. Call Finish when it has ended.
func (a *Account) Reserve(charge Charge) error {
	c, limits := a.client, a.client.Target.Limits
	c.mu.Lock()
	defer c.mu.Unlock()
	b := &a.budget
	var keptWrites, keptRefusals int
	if !charge.last && a.nearLimit(charge) {
		keptWrites, keptRefusals = a.reservedForCleanUp()
		keptWrites += charge.Undo + charge.undoes
	}
	if charge.cleaning {
		keptWrites, keptRefusals = max(keptWrites-b.undo[charge.subject], 0), 0
	}
	switch {
	case charge.Create && limits.Creates > 0 && b.creates >= limits.Creates:
		return usedUp("creates")
	case charge.Write && limits.Writes > 0 && b.writes+keptWrites >= limits.Writes:
		return usedUp("writes")
	case limits.Refusals > 0 && b.refusals+b.inFlight+keptRefusals >= limits.Refusals:
		return usedUp("refusals")
	}
	a.count(charge, 1)
	b.inFlight++
	b.inFlightUndo += charge.undoes
	b.loadUndo = max(b.loadUndo+charge.Undo, 0)
	return nil
}

// nearLimit reports whether the clean-up's reserve could stand in a command's way. Working
// the reserve out goes through the whole ledger, which a load cannot afford for each command.
func (a *Account) nearLimit(charge Charge) bool {
	limits, b := a.client.Target.Limits, &a.budget
	if limits.Refusals > 0 && b.refusals+b.inFlight+reservedRefusals(limits.Refusals) >= limits.Refusals {
		return true
	}
	if limits.Writes == 0 || !charge.Write {
		return false
	}
	const password = 1
	most := b.loadUndo + b.inFlightUndo + password + maxUndo*a.client.Ledger.Len()
	return b.writes+most+charge.Undo+charge.undoes >= limits.Writes
}

// reservedRefusals is small: the clean-up looks before it deletes, so few of its commands are refused.
func reservedRefusals(limit int) int {
	const share = 5
	return (limit + share - 1) / share
}

func (a *Account) count(charge Charge, sign int) {
	usage, b := &a.client.usage, &a.budget
	if charge.Create {
		b.creates += sign
		usage.Creates += sign
	}
	if charge.Write {
		b.writes += sign
		usage.Writes += sign
	}
}

// Finish follows Reserve, with the reply's code or 0. A refused write stays counted,
// as registries count it.
func (a *Account) Finish(charge Charge, code epp.Code) {
	c, b := a.client, &a.budget
	c.mu.Lock()
	defer c.mu.Unlock()
	b.inFlight--
	b.inFlightUndo -= charge.undoes
	if code.Refusal() {
		a.countRefusal()
	}
	switch certain := code != 0 && code < epp.CommandFailed; {
	case certain && code.Refusal():
		a.count(Charge{Create: charge.Create}, -1)
		b.loadUndo -= charge.Undo
	case !certain && charge.Undo < 0:
		b.loadUndo -= charge.Undo // the clean-up must delete it again
	case charge.undoes > 0 && c.Budgeted():
		b.undo[charge.subject] += charge.undoes
		for _, other := range c.Accounts {
			if charge.transfer && other != a && other.budget.undo[charge.subject] > 0 {
				other.budget.undo[charge.subject]++ // it may have to reject the transfer
			}
		}
	}
}

func (a *Account) countRefusal() {
	a.budget.refusals++
	a.client.usage.Refusals++
}

// reservedForCleanUp returns the writes and refusals that the removal of the account's objects may take.
func (a *Account) reservedForCleanUp() (writes, refusals int) {
	c, b := a.client, &a.budget
	writes = b.loadUndo + b.inFlightUndo + min(len(c.Ledger.Passwords()[a.ID]), 1)
	// The server may have given an object another id than its create asked for.
	for _, entry := range c.Ledger.Entries() {
		if entry.State == ledger.Created && a.Is(entry.Registrar) {
			b.undo[entry.Key] = max(b.undo[entry.Key], 1)
		}
	}
	for key, undo := range b.undo {
		entry, known := c.Ledger.Get(key)
		if known && entry.State != ledger.Deleted || c.Ledger.OnLoan(key) {
			writes += min(undo, maxUndo)
		} else {
			delete(b.undo, key)
		}
	}
	if c.Ledger.Empty() {
		return writes, 0
	}
	return writes, min(max(writes, 1), reservedRefusals(c.Target.Limits.Refusals))
}

// chargeOf works out what a request counts as.
func (s *Scope) chargeOf(exchange *Exchange) Charge {
	c, command := s.Client, exchange.Command
	charge := Charge{
		Write: epp.MayWrite(command, exchange.Request), Create: command.Verb().Is(epp.NS, "create"),
		cleaning: s.cleaning, last: s.cleaningLast,
	}
	if owner, _ := passwordChange(c, command); owner != nil && len(c.Ledger.Passwords()[owner.ID]) > 0 {
		charge.cleaning, charge.last = true, true
	} else if owner != nil {
		charge.undoes = 1
	}
	key, named := c.Journal.subject(command)
	if !charge.Write || !named {
		return charge
	}
	charge.subject = key
	switch verb := command.Verb().Local; {
	case s.cleaning:
	case verb == "create", verb == "update":
		charge.undoes = 1
	case verb == "transfer":
		charge.undoes, charge.transfer = 1, true // the account may come to sponsor it
	}
	return charge
}

// reserve counts requests against the account's limits, all or none. A hello and a
// logout are always sent.
func (s *Session) reserve(exchanges []*Exchange) error {
	for _, exchange := range exchanges {
		if exchange.Command.Verb().Is(epp.NS, "logout") || exchange.Command.Root.Get("hello") != nil {
			continue
		}
		charge := s.scope.chargeOf(exchange)
		if err := s.Account.Reserve(charge); err != nil {
			s.Account.refund(exchanges...)
			return err
		}
		exchange.charge = &charge
	}
	return nil
}

// refund takes back the reservations of requests that were not sent.
func (a *Account) refund(exchanges ...*Exchange) {
	for _, exchange := range exchanges {
		if exchange.charge != nil {
			a.Cancel(*exchange.charge)
			exchange.charge = nil
		}
	}
}

// Cancel takes the place of Finish for a command that was not sent.
func (a *Account) Cancel(charge Charge) {
	a.client.locked(func() {
		a.count(charge, -1)
		a.budget.inFlight--
		a.budget.inFlightUndo -= charge.undoes
		a.budget.loadUndo -= charge.Undo
	})
}

func (a *Account) finishCharge(exchange *Exchange) {
	if exchange.charge != nil {
		a.Finish(*exchange.charge, exchange.Reply.Code())
		exchange.charge = nil
	} else if exchange.Reply.Code().Refusal() {
		a.client.locked(a.countRefusal)
	}
}

// Afford sets aside a case's estimated cost until the scope is released, or says
// which limit has no room for it. Each registrar is held to the whole estimate.
func (s *Scope) Afford(writes, refusals int) error {
	c, limits := s.Client, s.Client.Target.Limits
	if !c.Budgeted() {
		return nil
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	for _, a := range c.Accounts {
		b := &a.budget
		keptWrites, keptRefusals := a.reservedForCleanUp()
		switch {
		case writes > 0 && limits.Writes > 0 && b.writes+keptWrites+b.promisedWrites+writes > limits.Writes:
			return unaffordable("writes")
		case limits.Refusals > 0 && b.refusals+keptRefusals+b.promisedRefusals+refusals >= limits.Refusals:
			return unaffordable("refusals")
		}
	}
	s.promise(writes, refusals)
	return nil
}

func unaffordable(limit string) error {
	return &WithheldError{"needs more " + limit + " than are left of limits." + limit, usedUp(limit).Advice}
}

func (s *Scope) promise(writes, refusals int) {
	s.promisedWrites += writes
	s.promisedRefusals += refusals
	for _, a := range s.Client.Accounts {
		a.budget.promisedWrites += writes
		a.budget.promisedRefusals += refusals
	}
}

// Cleaning lets the scope's commands use what is reserved for the clean-up of their
// objects, until the returned function is called. The run's last may use all.
func (s *Scope) Cleaning(last bool) (end func()) {
	outer, outerLast := s.cleaning, s.cleaningLast
	s.cleaning, s.cleaningLast = true, last
	return func() { s.cleaning, s.cleaningLast = outer, outerLast }
}

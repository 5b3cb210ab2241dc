package scenario

import (
	"regexp"
	"slices"
	"strings"

	"github.com/eppspec/eppspec/internal/dialect"
	"github.com/eppspec/eppspec/internal/epp"
	"github.com/eppspec/eppspec/internal/target"
)

// Claims are what a case must have to itself while it is played. The compiler works
// them out from all that the case may send, as it works out the needs.
type Claims struct {
	// Account is set if it changes a password, follows the account's balance, touches the
	// registry's shared state, or says that it is played alone. No other case is played meanwhile.
	Account bool
	// FailsLogin is set if a login of its may be refused. Two such cases at once would add up towards a lock-out.
	FailsLogin bool
	// ReadsQueue is set if it polls, and FillsQueue if it makes any server queue a message.
	ReadsQueue, FillsQueue bool
	// Prepared is set if it borrows a prepared object, or uses a fixed name or a
	// value of the target's. Transfers and Renews are set if it borrows one under a policy
	// that bars these to new domains.
	Prepared, Transfers, Renews bool
	// Mail is set if it makes the registry send mail.
	Mail bool
	// Connections is the most that it opens of its own as one registrar.
	Connections int
	// OnlyOwn is set if it has no fixture, and plays every step on a connection of its own.
	OnlyOwn bool
}

// Writes reports whether the case cannot be played without writes.
func (c *Case) Writes() bool { return slices.Contains(c.Needs, needsWrites) }

// Costly reports whether each attempt spends something that the registry counts or sends out.
func (c *Claims) Costly() bool { return c.Account || c.FailsLogin || c.Mail }

// addNeed takes also the needs of steps that may be left out.
func (c *Claims) addNeed(need Need) {
	switch {
	case need.Negated:
	case need == optIn(target.PasswordChange), need == optIn(target.SharedState):
		c.Account = true
	case need == optIn(target.FailedLogins):
		c.FailsLogin = true
	case need == optIn(target.Mail):
		c.Mail = true
	case need.Name == "value":
		c.Prepared = true
	case need.Name == "sessions":
		c.Connections = max(c.Connections, count(need.Argument)-1)
	}
}

func (c *Claims) addRequest(d *dialect.Dialect, command epp.Command, request []byte) {
	c.ReadsQueue = c.ReadsQueue || command.Verb().Is(epp.NS, "poll")
	c.FillsQueue = c.FillsQueue || d.Queues(command, request)
}

// addFixedName takes a command with the text that it was expanded from. A name that stands
// there as it is sent is the same in every case that uses it.
func (c *Claims) addFixedName(d *dialect.Dialect, command epp.Command, source string) {
	if _, id := d.Subject(command); id != "" && strings.Contains(source, ">"+id+"<") {
		c.Prepared = true
	}
}

// balance finds the elements that tell an account's money, which every billed command moves.
var balance = regexp.MustCompile(`:(balance|credit)\b`)

// addForm adds what the body's fixtures and the form of its steps claim.
func (c *Claims) addForm(body *Body, library *Library) {
	c.Account = c.Account || body.Alone
	for _, need := range body.Needs {
		c.addNeed(need)
	}
	opened, perRole := map[connection]bool{}, map[Role]int{}
	c.OnlyOwn = len(body.Given) == 0 && len(body.Steps) > 0
	for _, step := range AllSteps(body.Steps) {
		c.FillsQueue = c.FillsQueue || step.Run != nil
		c.ReadsQueue = c.ReadsQueue || step.Poll != ""
		for _, capture := range step.Capture {
			c.Account = c.Account || balance.MatchString(capture.Value.Source)
		}
		own := connection{step.As, step.Conn}
		dials := step.Connect != nil || step.Conn != ""
		c.OnlyOwn = c.OnlyOwn && (dials || opened[own]) && !step.Disconnect && step.At == "" && len(step.When) == 0
		if !opened[own] && (dials || step.At != "" || step.BreaksFraming()) {
			opened[own] = true
			perRole[step.As]++
			c.Connections = max(c.Connections, perRole[step.As])
		}
	}
	for _, entry := range body.Given {
		given := &entry.Value
		c.Prepared = c.Prepared || given.Prepared != ""
		if _, kind := given.Base(); kind == "domain" {
			c.add(Claims{Transfers: given.For == "transfer", Renews: given.For == "renew"})
		}
		if fixture := library.Derived(given); fixture != nil {
			c.add(fixture.Claims)
		}
	}
}

func (c *Claims) add(other Claims) {
	c.Account = c.Account || other.Account
	c.FailsLogin = c.FailsLogin || other.FailsLogin
	c.ReadsQueue = c.ReadsQueue || other.ReadsQueue
	c.FillsQueue = c.FillsQueue || other.FillsQueue
	c.Prepared = c.Prepared || other.Prepared
	c.Transfers = c.Transfers || other.Transfers
	c.Renews = c.Renews || other.Renews
	c.Mail = c.Mail || other.Mail
	c.Connections += other.Connections
}

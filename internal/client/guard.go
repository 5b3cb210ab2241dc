package client

import (
	"slices"

	"github.com/eppspec/eppspec/internal/dialect"
	"github.com/eppspec/eppspec/internal/epp"
	"github.com/eppspec/eppspec/internal/target"
)

// Subject returns the kind and id of the object that a command is about. The
// kind is nil if the dialect does not know it.
func (c *Client) Subject(command epp.Command) (*dialect.Kind, string) {
	object := command.Object()
	if object == nil {
		return nil, ""
	}
	kind := c.Dialect.KindIn(object.Space)
	if kind == nil {
		return nil, ""
	}
	return kind, object.Get(kind.Key).Token()
}

// CommandKey names a command as policy.extensions does: "login" or "domain:create".
func (c *Client) CommandKey(command epp.Command) string {
	if kind, _ := c.Subject(command); kind != nil {
		return kind.Name + ":" + command.Verb().Local
	}
	return command.Verb().Local
}

// Amend adds the extensions that the target and the dialect demand, except those
// that the command has already.
func (c *Client) Amend(command epp.Command) error {
	if command.Root.Get("command").First() == nil {
		return nil
	}
	for _, element := range c.Target.Policy.ExtensionsFor(c.CommandKey(command)) {
		if command.Extension(element.Space, element.Local) == nil {
			command.Extend(element)
		}
	}
	if c.Dialect.Amend == nil {
		return nil
	}
	added, err := c.Dialect.Amend(command, c.Target)
	if added == nil {
		return err
	}
	// It may be somebody's signed document.
	for element := range added.Walk() {
		c.Secrets.Add(element.Text)
	}
	command.Extend(added)
	return nil
}

// permit is the last check before a request leaves.
func (c *Client) permit(exchange *Exchange) error {
	command := exchange.Command
	if err := c.permitChange(epp.MayWrite(command, exchange.Request), command.Credential("newPW") != ""); err != nil {
		return err
	}
	if err := c.PermitEffects(command, exchange.Request); err != nil {
		return err
	}
	if command.Verb().Is(epp.NS, "create") && exchange.Account.CreatesLeft() == 0 {
		return &WithheldError{"the run has used up limits.creates", "raise limits.creates, or select fewer cases"}
	}
	return nil
}

func (c *Client) permitChange(writes, setsPassword bool) error {
	switch {
	case writes && !c.Target.Writes:
		return withhold(target.WritesConsent())
	case setsPassword && !c.Target.Allows(target.PasswordChange):
		return withhold(target.PasswordChange.Consent())
	}
	return nil
}

// PermitEffects withholds those of the dialect's own commands that the target has not allowed.
func (c *Client) PermitEffects(command epp.Command, request []byte) error {
	for _, effect := range c.Dialect.EffectsOf(command, request) {
		switch {
		case !c.Target.Writes:
			return withhold(target.WritesConsent())
		case !c.Target.Allows(effect.OptIn):
			return withhold(effect.OptIn.Consent())
		}
	}
	return nil
}

func withhold(lacking target.Consent) error {
	return &WithheldError{"needs " + lacking.Name, lacking.Advice}
}

// CreatesLeft returns how many more objects the account may create, or -1 for no limit.
func (a *Account) CreatesLeft() (left int) {
	limit := a.client.Target.Limits.Creates
	if limit == 0 {
		return -1
	}
	a.client.locked(func() { left = max(0, limit-a.creates) })
	return left
}

// Account finds an account by its registrar's id, or returns nil.
func (c *Client) Account(id string) *Account {
	if i := slices.IndexFunc(c.Accounts, func(a *Account) bool { return a.Is(id) }); i >= 0 {
		return c.Accounts[i]
	}
	return nil
}

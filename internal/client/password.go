package client

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/eppspec/eppspec/internal/epp"
)

// CurrentPassword is the target's password, unless the run has changed it.
func (a *Account) CurrentPassword() string {
	if candidates := a.client.Ledger.Passwords()[a.ID]; len(candidates) > 0 {
		return candidates[0]
	}
	return a.Password
}

// passwordChange returns what a command's new password may come to be: a server
// should collapse its white space, but one that does not keeps it as written.
func (c *Client) passwordChange(command epp.Command) (owner *Account, spellings []string) {
	next := command.CredentialElement("newPW")
	if next.Token() == "" {
		return nil, nil
	}
	return c.Account(command.Verb().Get("clID").Token()), slices.Compact([]string{next.Token(), next.Text})
}

// intendPassword adds to the candidates before a change is sent.
func (a *Account) intendPassword(spellings ...string) error {
	c := a.client
	known := slices.Clone(c.Ledger.Passwords()[a.ID])
	if len(known) == 0 {
		known = []string{a.Password}
	}
	for _, next := range spellings {
		if c.Secrets.AddLogin(a.ID, next); !slices.Contains(known, next) {
			known = append(known, next)
		}
	}
	return c.Ledger.SetPasswords(a.ID, known...)
}

// confirmPassword keeps the old password as a candidate, in case the server only claimed the change.
func (a *Account) confirmPassword(old string, spellings ...string) {
	candidates := append(slices.Clone(spellings), old)
	if slices.Equal(spellings, []string{a.Password}) {
		candidates = nil
	}
	_ = a.client.Ledger.SetPasswords(a.ID, candidates...) // what is on record already covers this
}

// permitLogin withholds a login, a case's own too, once the server has refused
// every password that the account may have. More could only lock it.
func (c *Client) permitLogin(command epp.Command) error {
	a := c.Account(command.Root.Get("command", "login", "clID").Token())
	if a == nil {
		return nil
	}
	switch candidates := c.Ledger.Passwords()[a.ID]; {
	case len(candidates) == 0:
		return a.refusal()
	case slices.Equal(candidates, a.lostPasswords):
		return a.lost
	}
	return nil
}

// RestorePasswords puts back each password that the run changed.
func (c *Client) RestorePasswords(ctx context.Context) error {
	var failures []error
	for _, a := range c.Accounts {
		failures = append(failures, a.restorePassword(ctx))
	}
	return errors.Join(failures...)
}

// restorePassword does not try refused passwords again, which could lock the account.
func (a *Account) restorePassword(ctx context.Context) error {
	c := a.client
	candidates := c.Ledger.Passwords()[a.ID]
	if len(candidates) == 0 {
		return nil
	}
	if slices.Equal(candidates, a.lostPasswords) {
		return a.lost
	}
	a.MakeRoom(ctx)
	err := c.protocol.restorePassword(ctx, a, candidates)
	if err == nil {
		c.locked(func() { a.refused = nil })
		return c.Ledger.SetPasswords(a.ID)
	}
	err = fmt.Errorf("the password of %s may still be changed, to a candidate in %s: %w", a.ID, c.Ledger.File(), err)
	if refused, ok := errors.AsType[*LoginError](err); ok && refused.Credentials() {
		a.lostPasswords, a.lost = candidates, err
	}
	return err
}

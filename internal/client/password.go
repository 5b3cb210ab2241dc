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

func (c *Client) passwordChange(command epp.Command) (owner *Account, next string) {
	if next = command.Credential("newPW"); next == "" {
		return nil, ""
	}
	return c.Account(command.Verb().Get("clID").Token()), next
}

// intendPassword adds to the candidates before a change is sent.
func (a *Account) intendPassword(next string) error {
	c := a.client
	c.Secrets.AddLogin(a.ID, next)
	known := c.Ledger.Passwords()[a.ID]
	if len(known) == 0 {
		known = []string{a.Password}
	}
	if !slices.Contains(known, next) {
		known = append(slices.Clone(known), next)
	}
	return c.Ledger.SetPasswords(a.ID, known...)
}

// confirmPassword keeps the old password as a candidate, in case the server only claimed the change.
func (a *Account) confirmPassword(old, next string) {
	candidates := []string{next, old}
	if next == a.Password {
		candidates = nil
	}
	_ = a.client.Ledger.SetPasswords(a.ID, candidates...) // what is on record already covers this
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

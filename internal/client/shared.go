package client

import (
	"context"
	"time"

	"github.com/eppspec/eppspec/internal/epp"
)

// staleAfter is the idle time after which a session is tried before it is trusted.
const staleAfter = 10 * time.Second

// Shared returns the account's long-lived session, logging in again if it has ended.
func (a *Account) Shared(ctx context.Context) (*Session, error) {
	if s := a.shared; s != nil && s.Usable() && (s.doubtful || time.Since(s.lastUsed) > staleAfter) {
		s.protocol().sound(ctx, s)
	}
	if a.shared == nil || !a.shared.Usable() || !a.shared.loggedIn {
		a.EndShared(ctx)
		session, err := a.Login(ctx)
		if err != nil {
			return nil, err
		}
		a.shared = session
	}
	return a.shared, nil
}

// HangUps counts the times that the server ended a session after a refusal whose
// code did not say so.
func (c *Client) HangUps() (count int) {
	c.locked(func() { count = c.hangUps })
	return count
}

// LongLived returns the long-lived session as it stands, or nil.
func (a *Account) LongLived() *Session { return a.shared }

// EndShared logs out of the long-lived session, if there is one.
func (a *Account) EndShared(ctx context.Context) {
	if a.shared != nil {
		a.shared.End(ctx)
		a.shared = nil
	}
}

// Do sends a command on the long-lived session, and again if it was refused for speed.
func (a *Account) Do(ctx context.Context, command epp.Command) *Exchange {
	for {
		session, err := a.Shared(ctx)
		if err != nil {
			return &Exchange{Account: a, Command: command, Err: err}
		}
		if exchange := session.Do(ctx, command); !a.SlowDown(ctx, exchange) {
			return exchange
		}
	}
}

// Close logs out of the long-lived sessions, and gives up the ledger.
func (c *Client) Close(ctx context.Context) {
	defer c.Ledger.Close()
	for _, a := range c.Accounts {
		a.EndShared(ctx)
	}
}

package client

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/eppspec/eppspec/internal/epp"
	"github.com/eppspec/eppspec/internal/pace"
	"github.com/eppspec/eppspec/internal/transport"
)

// Dial opens a connection and reads nothing. The config is usually Transport's.
func (a *Account) Dial(ctx context.Context, config transport.Config) (*Session, error) {
	if err := a.takeSlot(); err != nil {
		return nil, err
	}
	conn, err := a.open(ctx, config)
	if err != nil {
		a.client.locked(func() { a.sessions-- })
		return nil, err
	}
	return &Session{Account: a, Conn: conn}, nil
}

// Transport says how this account connects.
func (a *Account) Transport() transport.Config { return a.client.Target.Transport(a.Registrar) }

func (a *Account) takeSlot() error {
	c := a.client
	c.mu.Lock()
	defer c.mu.Unlock()
	if limit := c.Target.Limits.Sessions; limit > 0 && a.sessions >= limit {
		return &WithheldError{"needs more sessions at once than limits.sessions allows", "raise limits.sessions"}
	}
	if a.sessions++; !c.Target.HTTP() {
		c.usage.Connections++
	}
	return nil
}

// Connect opens a connection and reads the greeting.
func (a *Account) Connect(ctx context.Context) (*Session, error) {
	session, err := a.Dial(ctx, a.Transport())
	if err != nil {
		return nil, err
	}
	exchange := session.Greet(ctx)
	if exchange.Err == nil && exchange.Reply.Response() != nil {
		exchange.Err = &LoginError{a.ID, exchange.Reply.Code(), "in place of a greeting it sent " + exchange.Reply.Summary()}
	}
	if exchange.Err != nil {
		session.Close()
		return nil, exchange.Err
	}
	return session, nil
}

// Login opens a session. Once the server has refused the credentials, they are
// not tried again.
func (a *Account) Login(ctx context.Context) (*Session, error) {
	if err := a.refusal(); err != nil {
		return nil, err
	}
	// A server may need a moment to notice that an earlier session has ended.
	for pause := 50 * time.Millisecond; ; pause *= 4 {
		session, err := a.Connect(ctx)
		if err == nil {
			if err = session.Login(ctx); err == nil {
				return session, nil
			}
			session.Close()
		}
		refused, ok := errors.AsType[*LoginError](err)
		if !ok || refused.Code != epp.SessionLimit || pause > time.Second || !pace.Sleep(ctx, pause) {
			return nil, err
		}
	}
}

func (a *Account) refusal() (err error) {
	a.client.locked(func() {
		if a.refused != nil {
			err = a.refused
		}
	})
	return err
}

// CurrentPassword is the target's password, unless the run has changed it.
func (a *Account) CurrentPassword() string {
	if candidates := a.client.Ledger.Passwords()[a.ID]; len(candidates) > 0 {
		return candidates[0]
	}
	return a.Password
}

// Login logs in with what the connection's greeting offers.
func (s *Session) Login(ctx context.Context) error {
	a := s.Account
	if err := a.refusal(); err != nil {
		return err
	}
	if s.restful() {
		return s.authenticate(ctx)
	}
	exchange := s.Do(ctx, epp.Login(s.Greeting, a.ID, a.CurrentPassword(), ""))
	if exchange.Err != nil || exchange.Reply.Code().Success() {
		return exchange.Err
	}
	refused := &LoginError{a.ID, exchange.Reply.Code(), a.client.Secrets.Text(exchange.Reply.Summary())}
	if refused.Credentials() {
		a.client.locked(func() { a.refused = refused })
	}
	return refused
}

// staleAfter is the idle time after which a session is tried before it is trusted.
const staleAfter = 10 * time.Second

// Shared returns the account's long-lived session, logging in again if it has ended.
func (a *Account) Shared(ctx context.Context) (*Session, error) {
	if s := a.shared; s != nil && s.Usable() && (s.doubtful || time.Since(s.lastUsed) > staleAfter) {
		s.sound(ctx)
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

// sound finds out whether the server still holds the session. If it does not, the
// next command would fail for a reason that is not its own.
func (s *Session) sound(ctx context.Context) {
	c, afterRefusal := s.Account.client, s.doubtful
	if c.Target.HTTP() {
		return
	}
	hello := s.Prepare(epp.Hello())
	hello.routine = true
	s.Send(ctx, nil, hello)
	s.Receive(ctx, hello, 0)
	if s.doubtful = false; afterRefusal && transport.IsClosed(hello.Err) {
		c.locked(func() { c.hangUps++ })
	}
}

// HangUps counts the times that the server ended a session after a refusal whose
// code did not say so.
func (c *Client) HangUps() (count int) {
	c.locked(func() { count = c.hangUps })
	return count
}

// LongLived returns the long-lived session as it stands, or nil.
func (a *Account) LongLived() *Session { return a.shared }

// LearnSessionLimit follows a login refused with 2502. If the target states no
// limit, the sessions now open become it. It returns 0 if it has learnt nothing.
func (a *Account) LearnSessionLimit() (limit int) {
	a.client.locked(func() {
		if limits := &a.client.Target.Limits; limits.Sessions == 0 {
			limits.Sessions, limit = a.sessions, a.sessions
		}
	})
	return limit
}

// EndShared logs out of the long-lived session, if there is one.
func (a *Account) EndShared(ctx context.Context) {
	if a.shared != nil {
		a.shared.End(ctx)
		a.shared = nil
	}
}

// MakeRoom ends the long-lived session if the limit leaves no room beside it.
func (a *Account) MakeRoom(ctx context.Context) {
	full := false
	a.client.locked(func() { full = a.sessions >= a.client.Target.Limits.Sessions && a.client.Target.Limits.Sessions > 0 })
	if full {
		a.EndShared(ctx)
	}
}

// Do sends a command on the long-lived session.
func (a *Account) Do(ctx context.Context, command epp.Command) *Exchange {
	session, err := a.Shared(ctx)
	if err != nil {
		return &Exchange{Account: a, Command: command, Err: err}
	}
	return session.Do(ctx, command)
}

// RestorePasswords puts back each password that the run changed.
func (c *Client) RestorePasswords(ctx context.Context) error {
	var failures []error
	for _, a := range c.Accounts {
		if candidates := c.Ledger.Passwords()[a.ID]; len(candidates) > 0 {
			if err := a.restoreOnce(ctx, candidates); err != nil {
				failures = append(failures, fmt.Errorf("the password of %s may still be changed: %w", a.ID, err))
			}
		}
	}
	return errors.Join(failures...)
}

// restoreOnce does not try refused passwords again, which could lock the account.
func (a *Account) restoreOnce(ctx context.Context, candidates []string) error {
	if slices.Equal(candidates, a.lostPasswords) {
		return a.lost
	}
	err := a.restorePassword(ctx, candidates)
	if refused, ok := errors.AsType[*LoginError](err); ok && refused.Credentials() {
		a.lostPasswords, a.lost = candidates, err
	}
	return err
}

func (a *Account) restorePassword(ctx context.Context, candidates []string) (err error) {
	a.MakeRoom(ctx)
	if a.client.Target.HTTP() {
		return a.restoreByHTTP(ctx, candidates)
	}
	for _, candidate := range candidates {
		var session *Session
		if session, err = a.Connect(ctx); err != nil {
			return err
		}
		wanted := a.Password
		if candidate == wanted {
			wanted = ""
		}
		exchange := session.Do(ctx, epp.Login(session.Greeting, a.ID, candidate, wanted))
		session.End(ctx)
		if exchange.Err != nil {
			return exchange.Err
		}
		if exchange.Reply.Code().Success() {
			a.client.locked(func() { a.refused = nil })
			return a.client.Ledger.SetPasswords(a.ID)
		}
		err = &LoginError{a.ID, exchange.Reply.Code(), exchange.Reply.Summary()}
	}
	return err
}

// Close logs out of the long-lived sessions, and gives up the ledger.
func (c *Client) Close(ctx context.Context) {
	defer c.Ledger.Close()
	for _, a := range c.Accounts {
		a.EndShared(ctx)
	}
}

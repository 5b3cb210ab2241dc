package client

import (
	"context"
	"errors"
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
	conn, err := a.client.protocol.open(ctx, a, config)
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
	if a.full() {
		return &WithheldError{"needs more sessions at once than limits.sessions allows", "raise limits.sessions"}
	}
	a.sessions++
	return nil
}

// full reports whether the limit on sessions is reached. The client's lock must be held.
func (a *Account) full() bool {
	limit := a.client.Target.Limits.Sessions
	return limit > 0 && a.sessions >= limit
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
func (a *Account) Login(ctx context.Context) (session *Session, err error) {
	if err := a.refusal(); err != nil {
		return nil, err
	}
	err = awaitSeat(ctx, func() (err error) {
		if session, err = a.Connect(ctx); err != nil {
			return err
		}
		if err = session.Login(ctx); err != nil {
			session.Close()
			session = nil
		}
		return err
	})
	return session, err
}

// awaitSeat repeats a login that meets the server's limit on sessions. A server
// may need a moment to notice that an earlier session has ended.
func awaitSeat(ctx context.Context, logIn func() error) error {
	for pause := 50 * time.Millisecond; ; pause *= 4 {
		err := logIn()
		refused, ok := errors.AsType[*LoginError](err)
		if !ok || refused.Code != epp.SessionLimit || pause > time.Second || !pace.Sleep(ctx, pause) {
			return err
		}
	}
}

func (a *Account) giveUp(refused *LoginError) error {
	a.client.locked(func() { a.refused = refused })
	return refused
}

func (a *Account) refusal() (err error) {
	a.client.locked(func() {
		if a.refused != nil {
			err = a.refused
		}
	})
	return err
}

// Login logs in with what the connection's greeting offers.
func (s *Session) Login(ctx context.Context) error {
	if err := s.Account.refusal(); err != nil {
		return err
	}
	err := s.protocol().logIn(ctx, s)
	if refused, ok := errors.AsType[*LoginError](err); ok && refused.Credentials() {
		return s.Account.giveUp(refused)
	}
	return err
}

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

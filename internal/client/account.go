package client

import (
	"context"
	"errors"

	"github.com/eppspec/eppspec/internal/transport"
)

// Dial opens a connection and reads nothing. The config is usually Transport's.
func (a *Account) Dial(ctx context.Context, config transport.Config) (*Session, error) {
	if err := a.takeSeat(); err != nil {
		return nil, err
	}
	conn, err := a.client.protocol.open(ctx, a, config)
	if err != nil {
		a.leaveSeat(false)
		return nil, err
	}
	return &Session{Account: a, Conn: conn}, nil
}

// Transport says how this account connects.
func (a *Account) Transport() transport.Config { return a.client.Target.Transport(a.Registrar) }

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

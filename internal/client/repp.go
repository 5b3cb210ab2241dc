package client

import (
	"context"
	"errors"
	"strings"
	"time"

	"github.com/eppspec/eppspec/internal/epp"
	"github.com/eppspec/eppspec/internal/ledger"
	"github.com/eppspec/eppspec/internal/repp"
	"github.com/eppspec/eppspec/internal/target"
	"github.com/eppspec/eppspec/internal/transport"
)

// Over RESTful EPP a session is only a seat under limits.sessions: each request
// has a connection of its own, and carries the credentials.

func (a *Account) open(ctx context.Context, config transport.Config) (transport.Conn, error) {
	if t := a.client.Target; t.HTTP() {
		conn := repp.NewConn(config, t.REPP, func() (string, string) { return a.ID, a.CurrentPassword() })
		conn.OnDenied = func() { a.client.locked(func() { a.proven = false }) }
		return conn, nil
	}
	return a.client.Dial(ctx, config)
}

func (s *Session) restful() bool { return s.Account.client.Target.HTTP() }

// PrepareHTTP takes a request that is already written.
func (s *Session) PrepareHTTP(request *repp.Request) *Exchange {
	a := s.Account
	exchange := s.PrepareAsIs(request.Command(a.ID, a.CurrentPassword()), request.Body)
	exchange.HTTP = &repp.Exchange{Request: request}
	if request.Password != "" {
		a.client.Secrets.AddLogin(a.ID, request.Password)
	}
	return exchange
}

// translate gives an exchange its HTTP request, if the transport needs one and
// the target allows it.
func (s *Session) translate(exchange *Exchange) error {
	c := s.Account.client
	if !s.restful() || exchange.Err != nil {
		return nil
	}
	if exchange.HTTP == nil {
		request, err := repp.Map(exchange.Command, exchange.Request, c.Target.REPP)
		if err != nil {
			return err
		}
		exchange.HTTP = &repp.Exchange{Request: request}
		return c.checkRole(exchange)
	}
	switch request := exchange.HTTP.Request; {
	case !c.Target.Writes && !repp.Safe(request.Method):
		return &WithheldError{"needs writes", "set writes: true in the target"}
	case request.SetsPassword() && !c.Target.Allows(target.PasswordChange):
		return &WithheldError{"needs the opt-in password-change", "add password-change to opt_in in the target"}
	default:
		return request.Check()
	}
}

// transferKey names the object of a transfer command.
func (c *Client) transferKey(command epp.Command) (ledger.Key, bool) {
	kind, id := c.Subject(command)
	if kind == nil || !command.Verb().Is(epp.NS, "transfer") {
		return ledger.Key{}, false
	}
	return ledger.Key{Kind: kind.Name, ID: strings.ToLower(id)}, true
}

// checkRole refuses a reject or a cancel that the server would take for the
// other: they are one request, told apart by who sends it.
func (c *Client) checkRole(exchange *Exchange) error {
	key, _ := c.transferKey(exchange.Command)
	var requester *Account
	c.locked(func() { requester = c.requesters[key] })
	op := exchange.Command.Verb().Attr("op")
	if requester != nil && (op == "reject" && requester == exchange.Account || op == "cancel" && requester != exchange.Account) {
		return &transport.UnsupportedError{Reason: "RESTful EPP tells a reject from a cancel only by who sends it"}
	}
	return nil
}

// followTransfer keeps track of who has asked for each pending transfer.
func (c *Client) followTransfer(exchange *Exchange) {
	key, is := c.transferKey(exchange.Command)
	if !is || !exchange.Command.Writes() || !exchange.Reply.Code().Success() {
		return
	}
	c.locked(func() {
		if delete(c.requesters, key); exchange.Command.Verb().Attr("op") == "request" {
			c.requesters[key] = exchange.Account
		}
	})
}

func (s *Session) transmit(exchange *Exchange, deadline time.Time) error {
	conn, ok := s.Conn.(*repp.Conn)
	if !ok {
		return s.Conn.Send(exchange.Request, deadline)
	}
	c := s.Account.client
	c.locked(func() { c.usage.Connections++ })
	// Local ports come back in time, and the server is not to pay for the wait.
	const portsReturn, pause = 70 * time.Second, 50 * time.Millisecond
	// Before the first greeting, the same error means that there is no route.
	reached := c.Greeting().Versions != nil
	err := conn.Start(exchange.HTTP, deadline)
	for began := time.Now(); errors.Is(err, repp.ErrNoPorts) && reached && time.Since(began) < portsReturn; {
		time.Sleep(pause)
		exchange.Sent = time.Now()
		err = conn.Start(exchange.HTTP, exchange.Sent.Add(c.Target.Timeout))
	}
	return err
}

// collect returns the frame of a reply. An HTTP answer may have none.
func (s *Session) collect(exchange *Exchange, deadline time.Time) ([]byte, error) {
	conn, ok := s.Conn.(*repp.Conn)
	if !ok {
		return s.Conn.Receive(deadline)
	}
	if err := conn.Finish(deadline); err != nil || exchange.HTTP.Source() != repp.InBody {
		return nil, err
	}
	return exchange.HTTP.Response.Body, nil
}

// Interpret reads the reply out of what was received.
func (e *Exchange) Interpret() (reply epp.Reply, err error) {
	document := e.Frame
	if e.HTTP != nil && document == nil {
		if document, err = e.HTTP.Document(e.Command); err != nil {
			return reply, err
		}
	}
	return epp.ParseReply(document)
}

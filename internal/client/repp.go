package client

import (
	"context"
	"errors"
	"fmt"
	"net/http"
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
		return repp.NewConn(config, t.REPP, func() (string, string) { return a.ID, a.CurrentPassword() }), nil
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
	if conn, ok := s.Conn.(*repp.Conn); ok {
		return conn.Start(exchange.HTTP, deadline)
	}
	return s.Conn.Send(exchange.Request, deadline)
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

// askGreeting stands in for the greeting that opens a stream.
func (s *Session) askGreeting(ctx context.Context) *Exchange {
	exchange := s.Prepare(epp.Hello())
	exchange.awaited, exchange.Err = "greeting", s.Account.refusal()
	s.Send(ctx, nil, exchange)
	s.Receive(ctx, exchange, 0)
	if failure, ok := errors.AsType[*transport.DialError](exchange.Err); ok {
		exchange.Err = failure
	} else if refused := turnedAway(exchange); refused != nil {
		exchange.Err = s.Account.giveUp(refused)
	} else if answer, ok := errors.AsType[*repp.StatusError](exchange.Err); ok && answer.Response.Status == http.StatusNotFound {
		hinted := fmt.Errorf("%w; the URL must end in the server's root, such as /repp/v1 or /rest/v1", answer)
		exchange.Err = &LinkError{Awaited: "greeting", Err: hinted}
	}
	return exchange
}

// turnedAway returns the refusal of the credentials, for a request that needs no
// other authority.
func turnedAway(exchange *Exchange) *LoginError {
	if exchange.HTTP == nil || exchange.HTTP.Response == nil {
		return nil
	}
	response, code := exchange.HTTP.Response, exchange.Reply.Code()
	switch {
	case response.Status == http.StatusUnauthorized, response.Status == http.StatusForbidden:
		return &LoginError{exchange.Account.ID, epp.AuthenticationError, response.StatusText()}
	case code == epp.AuthenticationError, code == epp.AuthenticationClosing:
		return &LoginError{exchange.Account.ID, code, code.String()}
	}
	return nil
}

func (a *Account) giveUp(refused *LoginError) error {
	a.client.locked(func() { a.refused = refused })
	return refused
}

// authenticate stands in for a login. A server may greet anyone, so once in a
// run the credentials are tried on a check.
func (s *Session) authenticate(ctx context.Context) error {
	a, proven := s.Account, false
	if a.client.locked(func() { proven = a.proven }); !proven {
		err := s.tryPassword(ctx, a.CurrentPassword())
		if refused, ok := errors.AsType[*LoginError](err); ok {
			return a.giveUp(refused)
		} else if err != nil {
			return err
		}
		a.client.locked(func() { a.proven = true })
	}
	s.loggedIn = true
	return nil
}

// tryPassword leaves whatever else is wrong with the answer for the cases to find.
func (s *Session) tryPassword(ctx context.Context, password string) error {
	a, c := s.Account, s.Account.client
	domain := c.Dialect.Kind("domain")
	check := domain.Check(domain.ID(a.Env(ctx), c.Names.Label()))
	check.Identify(c.Names.ClTRID())
	request, err := repp.Map(check, nil, c.Target.REPP)
	if err != nil {
		return err
	}
	exchange := s.doAs(ctx, request, password)
	if refused := turnedAway(exchange); refused != nil {
		return refused
	}
	if exchange.HTTP.Response == nil {
		return exchange.Err
	}
	return nil
}

func (s *Session) doAs(ctx context.Context, request *repp.Request, password string) *Exchange {
	request.Password = password
	exchange := s.PrepareHTTP(request)
	s.Send(ctx, nil, exchange)
	s.Receive(ctx, exchange, 0)
	return exchange
}

// restoreByHTTP finds which of the candidates is the password, and replaces it.
func (a *Account) restoreByHTTP(ctx context.Context, candidates []string) error {
	session, err := a.Dial(ctx, a.Transport())
	if err != nil {
		return err
	}
	defer session.Close()
	for _, candidate := range candidates {
		if candidate != a.Password {
			exchange := session.doAs(ctx, repp.PasswordRequest(a.Password, a.client.Names.ClTRID()), candidate)
			if err = exchange.Err; turnedAway(exchange) != nil {
				err = turnedAway(exchange)
				continue
			}
			if exchange.Reply.Code().Refusal() {
				return &RefusedError{Action: "change the password back", Exchange: exchange}
			}
		}
		// Only a request that the password opens shows that it is back.
		if err = session.tryPassword(ctx, a.Password); err == nil {
			a.client.locked(func() { a.refused = nil })
			return a.client.Ledger.SetPasswords(a.ID)
		}
		if !errors.As(err, new(*LoginError)) {
			return err
		}
	}
	return err
}

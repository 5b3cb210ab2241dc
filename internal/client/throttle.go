package client

import (
	"cmp"
	"context"
	"time"

	"golang.org/x/time/rate"

	"github.com/eppspec/eppspec/internal/epp"
)

// A server may hold a registrar to a rate that the target does not state. EPP has
// no code for that, so the proof is by trial: a plain check is refused in the same
// way, and is answered after a pause.

const (
	// throttleProbes checks in a row outrun a limit that one alone may slip through.
	throttleProbes = 3
	// slowestRate, in commands a second, is below any registry's limit.
	slowestRate = 0.1
)

// MayBeThrottled reports whether servers use a code to refuse a client that is too fast.
func MayBeThrottled(code epp.Code) bool { return code == epp.CommandFailed || code == epp.DataPolicy }

// ThrottlePatience is how long to wait for a throttle to lift. With the default
// timeout it outlasts a limit that is counted by the minute.
func (c *Client) ThrottlePatience() time.Duration { return 2 * c.Target.Timeout }

// Throttle is what a client has learnt of a limit on its rate.
type Throttle struct {
	// SlowDowns counts the times that it halved its rate, and Rate is the latest, a second.
	SlowDowns int
	Rate      float64
	// Refusal is what the server said.
	Refusal string
	// lasting is set once a refusal of every command has outlasted the patience.
	lasting bool
}

// Throttle returns what has been learnt so far.
func (c *Client) Throttle() Throttle { return c.throttle }

// SlowDown finds out whether a refusal was for speed. If so, it waits until the
// server answers again and halves the account's rate; the command is then worth repeating.
func (a *Account) SlowDown(ctx context.Context, exchange *Exchange) bool {
	// A refusal for speed is short, and holding a huge one through the trial would cost memory.
	c, before, refusal := a.client, a.pace.Limit(), exchange.Abridged().Reply
	if !MayBeThrottled(refusal.Code()) || c.throttle.lasting || before <= slowestRate {
		return false
	}
	refused := a.probeForThrottle(ctx, refusal.Code())
	if refused == nil {
		return false
	}
	var answer *Exchange
	lifted := Await(ctx, c.ThrottlePatience(), func() bool {
		answer = a.probe(ctx)
		return answer.Reply.Code() != refusal.Code()
	})
	if c.throttle.lasting = !lifted && ctx.Err() == nil; !answer.Reply.Code().Success() {
		return false
	}
	unpaced := rate.Every(max(refused.Received.Sub(refused.Sent), time.Millisecond))
	slower := max(min(before, unpaced)/2, slowestRate)
	a.pace.SetLimit(slower)
	c.throttle = Throttle{SlowDowns: c.throttle.SlowDowns + 1, Rate: float64(slower), Refusal: refusal.Summary()}
	return true
}

// probeForThrottle returns a check that was refused with the code, or nil. It goes
// as fast as the target allows.
func (a *Account) probeForThrottle(ctx context.Context, code epp.Code) *Exchange {
	defer a.pace.SetLimit(a.pace.Limit())
	a.ResumeStatedRate()
	for range throttleProbes {
		if answer := a.probe(ctx); answer.Reply.Code() == code {
			return answer
		} else if answer.Err != nil {
			break
		}
	}
	return nil
}

func (a *Account) probe(ctx context.Context) *Exchange {
	session, err := a.Shared(ctx)
	if err != nil {
		return &Exchange{Account: a, Err: err}
	}
	check := session.Prepare(a.HarmlessCheck(ctx))
	check.routine = true
	return session.carryOut(ctx, check)
}

// HarmlessCheck asks about a domain that nobody has. Any working server answers it.
func (a *Account) HarmlessCheck(ctx context.Context) epp.Command {
	domain := a.client.Dialect.Kind("domain")
	return domain.Check(domain.ID(a.Env(ctx), a.client.Names.Label()))
}

// ResumeStatedRate sets the account's pace to the target's limit.
func (a *Account) ResumeStatedRate() { a.pace.SetLimit(a.client.statedRate()) }

func (c *Client) statedRate() rate.Limit { return cmp.Or(rate.Limit(c.Target.Limits.Rate), rate.Inf) }

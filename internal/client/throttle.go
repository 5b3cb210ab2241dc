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
	// slips is how many checks of a burst may get past a limit before one is refused.
	slips = 2
	// mostTelling is the number of slow-downs after which no more proof is asked.
	mostTelling = 4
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
	// futile is set once neither waiting nor the slowest rate has ended the refusals.
	futile bool
}

// Throttle returns what has been learnt so far.
func (c *Client) Throttle() Throttle { return c.throttle }

// SlowDown finds out whether a refusal was for speed. If so, it waits until the
// server answers again and halves the account's rate; the command is then worth repeating.
func (a *Account) SlowDown(ctx context.Context, exchange *Exchange) bool {
	// A refusal for speed is short, and holding a huge one through the trial would cost memory.
	c, before, refusal := a.client, a.pace.Limit(), exchange.Abridged().Reply
	if !MayBeThrottled(refusal.Code()) || c.throttle.futile {
		return false
	}
	refused := a.probeForThrottle(ctx, refusal.Code())
	if refused == nil {
		return false
	}
	if before <= slowestRate {
		c.throttle.futile = true
		a.ResumeStatedRate()
		return false
	}
	var answer *Exchange
	lifted := Await(ctx, c.ThrottlePatience(), func() bool {
		answer = a.probe(ctx)
		return answer.Reply.Code() != refusal.Code()
	})
	if c.throttle.futile = !lifted && ctx.Err() == nil; !answer.Reply.Code().Success() {
		return false
	}
	unpaced := rate.Every(max(refused.Received.Sub(refused.Sent), time.Millisecond))
	slower := max(min(before, unpaced)/2, slowestRate)
	a.pace.SetLimit(slower)
	a.slowDowns++
	c.throttle = Throttle{SlowDowns: c.throttle.SlowDowns + 1, Rate: float64(slower), Refusal: refusal.Summary()}
	return true
}

// probeForThrottle sends checks as fast as the target allows. If enough in a row
// are refused with the code, it returns the last.
func (a *Account) probeForThrottle(ctx context.Context, code epp.Code) *Exchange {
	defer a.pace.SetLimit(a.pace.Limit())
	a.ResumeStatedRate()
	// A limit that binds at a quarter of full speed refuses three of a burst in a row, at an
	// eighth seven, and so on. A server that fails now and then at any speed does not.
	needed := max(1, 1<<min(a.slowDowns, mostTelling)-1)
	for answered, run := 0, 0; answered <= slips; {
		answer := a.probe(ctx)
		if answer.Err != nil {
			break
		}
		if run++; answer.Reply.Code() != code {
			answered, run = answered+1, 0
		} else if run == needed {
			return answer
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

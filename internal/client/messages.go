package client

import (
	"context"
	"strings"
	"time"

	"github.com/eppspec/eppspec/internal/epp"
	"github.com/eppspec/eppspec/internal/transport"
)

// MessageID returns the id of the message in a poll reply, or "".
func MessageID(reply epp.Reply) string {
	if reply.Code() != epp.MessageWaiting {
		return ""
	}
	return reply.Response().Get("msgQ").Attr("id")
}

// Mentions reports whether a poll message holds text that match accepts. The
// reply's own transaction ids are not part of the message.
func Mentions(reply epp.Reply, match func(text string) bool) bool {
	for _, part := range []string{"msgQ", "resData", "extension"} {
		for node := range reply.Response().Get(part).Walk() {
			if text := node.Token(); text != "" && match(text) {
				return true
			}
		}
	}
	// RFC 9038 moves data of a namespace that the session lacks in here.
	for _, detail := range reply.Response().Get("result").All("extValue") {
		for node := range detail.Get("value").Walk() {
			if text := node.Token(); text != "" && match(text) {
				return true
			}
		}
	}
	return false
}

// Caused reports whether the run brought about the message in a poll reply: it
// bears the run's token, or is recent and about an object that the run changed.
func (c *Client) Caused(reply epp.Reply) bool {
	if Mentions(reply, c.marks) {
		return true
	}
	queued, err := time.Parse(time.RFC3339, reply.Response().Get("msgQ", "qDate").Token())
	c.mu.Lock()
	defer c.mu.Unlock()
	return err == nil && Mentions(reply, func(text string) bool {
		touched, ok := c.touched[strings.ToLower(text)]
		return ok && queued.After(touched.Add(-c.Target.Policy.ClockSkew))
	})
}

// DrainMessages acknowledges the messages that the run has caused. It returns the
// registrars whose queue is held up by somebody else's message.
func (c *Client) DrainMessages(ctx context.Context) (blocked []string) {
	due := false
	c.locked(func() { due = c.messagesDue })
	if !due {
		return nil
	}
	for _, a := range c.Accounts {
		held, err := a.drain(ctx)
		if transport.IsClosed(err) {
			held, _ = a.drain(ctx) // on a new session
		}
		if held {
			blocked = append(blocked, a.ID)
		}
	}
	return blocked
}

// MessagesDue reports, and forgets, whether anything since the last call may
// have queued a message.
func (c *Client) MessagesDue() (due bool) {
	c.locked(func() { due, c.messagesFresh = c.messagesFresh, false })
	return due
}

func (a *Account) drain(ctx context.Context) (blocked bool, err error) {
	// The bound is for a server that invents a new id for every poll.
	const mostMessages = 100_000
	for previous, n := "", 0; n < mostMessages; n++ {
		poll := a.Do(ctx, epp.PollRequest())
		id := MessageID(poll.Reply)
		if id == "" || id == previous {
			return false, poll.Err
		}
		if !a.client.Caused(poll.Reply) {
			return true, nil
		}
		previous = id
		if ack := a.Do(ctx, epp.PollAck(id)); !ack.Reply.Code().Success() {
			return false, ack.Err
		}
	}
	return false, nil
}

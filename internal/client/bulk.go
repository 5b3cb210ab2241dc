package client

import "context"

// These serve callers that write to a session's Conn themselves, as a load does.

// Pace waits until the target's limit on the rate allows one more command.
func (a *Account) Pace(ctx context.Context) error { return a.pace.Wait(ctx) }

// ReserveCreate counts a create that is about to be sent, unless the target's
// limit has been reached.
func (a *Account) ReserveCreate() bool {
	c := a.client
	c.mu.Lock()
	defer c.mu.Unlock()
	if limit := c.Target.Limits.Creates; limit > 0 && a.creates >= limit {
		return false
	}
	a.creates++
	c.usage.Creates++
	return true
}

// RefundCreate takes back a reservation whose create certainly made nothing.
func (a *Account) RefundCreate() {
	a.client.locked(func() {
		a.creates--
		a.client.usage.Creates--
	})
}

// ExpectMessages notes that commands were answered 1001, so poll messages may follow.
func (c *Client) ExpectMessages() { c.locked(func() { c.messagesDue, c.messagesFresh = true, true }) }

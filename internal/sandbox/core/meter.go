package core

import (
	"maps"

	"golang.org/x/time/rate"

	"github.com/eppspec/eppspec/internal/epp"
	"github.com/eppspec/eppspec/internal/target"
)

// Counts is the server's own account of what clients did.
type Counts struct {
	// Commands counts what was answered, by verb: check, login, hello. What is no
	// command counts as "other".
	Commands map[string]int
	// Writes counts the commands that asked for a change, granted or not.
	Writes int
	// Logins counts the successful ones.
	Logins int
	// PeakSessions is over all registrars together.
	PeakSessions, PeakPerRegistrar int
	// OverLimit counts refusals for too many sessions or too high a rate.
	OverLimit int
	// QueuedMessages are waiting now, in all queues.
	QueuedMessages int
}

// Counts returns a snapshot.
func (r *Registry) Counts() Counts {
	r.lock()
	defer r.mutex.Unlock()
	counts := r.counts
	counts.Commands = maps.Clone(counts.Commands)
	for _, account := range r.Accounts {
		counts.QueuedMessages += account.queue.order.Len()
	}
	return counts
}

// newPace allows for commands that left evenly and arrive bunched.
func newPace(limit target.Rate) *rate.Limiter {
	if limit <= 0 {
		return nil
	}
	const slack, bunchSeconds, leastBunch, mostBunch = 1.05, 0.5, 3, 1e6
	return rate.NewLimiter(rate.Limit(limit*slack), leastBunch+int(min(limit*bunchSeconds, mostBunch)))
}

// Meter counts commands and holds registrars to their rate. It goes outside the
// faults, so that it sees what clients sent and nothing else.
func (r *Registry) Meter(next Handler) Handler {
	return func(request *Request) *Response {
		if !request.Unasked && !r.admit(request) {
			return r.Refuse(request, Refuse(epp.CommandFailed, nil, "over the limit of %.4g commands a second", float64(r.Limits.Rate)))
		}
		return next(request)
	}
}

func (r *Registry) admit(request *Request) bool {
	name, writes := "other", request.Writes()
	if verb := request.Verb(); verb != nil && (objectVerbs[verb.Local] || verb.Local == "hello" || r.Operations[r.Key(request.Command)] != nil) {
		name = verb.Local
	}
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.counts.Commands[name]++
	if writes {
		r.counts.Writes++
	}
	account := r.Account(request.Session.Client)
	if account == nil || account.pace == nil || name == "logout" || account.pace.AllowN(r.Clock(), 1) {
		return true
	}
	r.counts.OverLimit++
	return false
}

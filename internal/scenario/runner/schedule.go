package runner

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"

	"github.com/eppspec/eppspec/internal/scenario"
	"github.com/eppspec/eppspec/report"
)

// claims are a case's scenario.Claims, as they work out for this target.
type claims struct {
	account, failsLogin, readsQueue, fillsQueue, prepared bool
	// sessions is the most that it has at once as one registrar.
	sessions int
	// reusable are the fixtures that it would rather not make a copy of.
	reusable []string
}

func (r *Runner) claimsOf(c *scenario.Case) claims {
	policy := &r.client.Target.Policy
	leavesPending := c.Writes() && (policy.Pending.Create || policy.Pending.Delete)
	leased := 1
	if needsNoLease(c) {
		leased = 0
	}
	return claims{
		// A rule is judged once all other replies are in. A user's case may mean to lock the account.
		account:    c.Claims.Account || c.Rule != "" || c.Claims.FailsLogin && !c.BuiltIn(),
		failsLogin: c.Claims.FailsLogin,
		readsQueue: c.Claims.ReadsQueue,
		// A case that polls and writes may acknowledge a message, or await one that the registry queues unasked.
		fillsQueue: c.Claims.FillsQueue || leavesPending || c.Claims.ReadsQueue && c.Writes(),
		prepared:   c.Claims.Prepared || c.Claims.Transfers && !policy.TransferNew || c.Claims.Renews && !policy.RenewNew,
		sessions:   leased + c.Claims.Connections,
	}
}

// needsNoLease reports whether a case never uses a leased session while it has a connection
// of its own. A write may be read back on one, and a user's placeholder may ask the server.
func needsNoLease(c *scenario.Case) bool { return c.Claims.OnlyOwn && c.BuiltIn() && !c.Writes() }

// conflicts reports whether two cases must not be played at once.
func (c claims) conflicts(other claims) bool {
	return c.account || other.account || c.failsLogin && other.failsLogin || c.prepared && other.prepared ||
		c.readsQueue && other.fillsQueue || c.fillsQueue && other.readsQueue
}

// Run plays cases, side by side as far as the options, their claims and the limit
// on sessions allow, and returns their records in the order given. done, when set,
// gets each record as it is made; if it returns false, no further case is started,
// and those that were not have a zero record.
func (r *Runner) Run(ctx context.Context, cases []*scenario.Case, done func(report.Case) bool) []report.Case {
	records, finished := make([]report.Case, len(cases)), make(chan int)
	wanted := make([]claims, len(cases))
	for i, c := range cases {
		wanted[i] = r.claimsOf(c)
		wanted[i].reusable = r.library.Reusable(c)
		r.places.set(c, i)
	}
	waiting, running, stopped := r.startingOrder(wanted), map[int]claims{}, false
	for len(waiting)+len(running) > 0 {
		if next := r.nextCase(wanted, waiting, running); next >= 0 {
			i := waiting[next]
			// Moving the cases before it costs nothing while they are started in order.
			copy(waiting[1:next+1], waiting[:next])
			waiting, running[i] = waiting[1:], wanted[i]
			go func() {
				records[i] = r.Play(ctx, cases[i], nil)
				finished <- i
			}()
			continue
		}
		i := <-finished
		delete(running, i)
		if done != nil && !done(records[i]) {
			waiting, stopped = nil, true
		}
	}
	for i, c := range cases {
		if !stopped && ctx.Err() == nil && r.Options.Parallel > 1 && r.declinedOutOfTurn(c, records[i]) {
			records[i] = r.Play(ctx, c, nil)
		}
	}
	return records
}

// keepsOrder reports whether the cases start in their order, as far as their claims allow.
// Under a budget they do, since it decides which are played at all.
func (r *Runner) keepsOrder() bool {
	limits := r.client.Target.Limits
	return r.Options.Parallel <= 1 || limits.Creates+limits.Writes+limits.Refusals > 0
}

// The ranks in which cases start side by side. Those that must follow one another start
// first, and the others fill the time that they take.
const (
	rankReadsQueue = iota
	rankPrepared
	rankFillsQueue
	rankFree
	// Nothing can fill the time of these, and the rules must come last.
	rankAccount
)

func (c claims) rank() int {
	switch {
	case c.account:
		return rankAccount
	case c.readsQueue:
		return rankReadsQueue
	case c.prepared:
		return rankPrepared
	case c.fillsQueue:
		return rankFillsQueue
	}
	return rankFree
}

// startingOrder lists the places of the cases.
func (r *Runner) startingOrder(cases []claims) []int {
	order := make([]int, len(cases))
	for i := range order {
		order[i] = i
	}
	if !r.keepsOrder() {
		slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(cases[a].rank(), cases[b].rank()) })
	}
	return order
}

// lookAhead bounds the search for a case that can be started out of turn.
const lookAhead = 2000

// nextCase returns the place among the waiting of the first case that can start now, or -1.
// One that would have to copy a fixture which is in use lets the others go first.
func (r *Runner) nextCase(cases []claims, waiting []int, running map[int]claims) int {
	if len(running) >= max(r.Options.Parallel, 1) {
		return -1
	}
	others, free := slices.Collect(maps.Values(running)), cmp.Or(r.client.SessionLimit(), math.MaxInt)
	inUse := map[string]bool{}
	for _, other := range others {
		free -= other.sessions
		for _, key := range other.reusable {
			inUse[key] = !r.keepsOrder()
		}
	}
	passedOver := -1
	for place, i := range waiting[:min(len(waiting), lookAhead)] {
		switch wanted := cases[i]; {
		case slices.ContainsFunc(others, wanted.conflicts):
		case len(others) > 0 && wanted.sessions > free:
			return -1 // later cases would take each session that it waits for
		case wanted.rank() != rankFree || !slices.ContainsFunc(wanted.reusable, func(key string) bool { return inUse[key] }):
			return place
		case passedOver < 0:
			passedOver = place
		}
	}
	return passedOver
}

// findSessionLimit opens the sessions that the parallel cases will use, where the
// target does not say whether the server allows so many.
func (r *Runner) findSessionLimit(ctx context.Context) {
	if r.client.SessionLimit() > 0 {
		return
	}
	for range r.Options.Parallel - 1 {
		scope := r.client.NewScope()
		defer scope.Release()
		if _, err := scope.Leases[0].Session(ctx); err != nil {
			r.client.Main.Leases[0].LearnSessionLimit(ctx, nil)
			return
		}
	}
}

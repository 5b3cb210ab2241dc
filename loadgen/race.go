package loadgen

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"
	"sync"
	"time"

	"github.com/eppspec/eppspec/internal/epp"
	"github.com/eppspec/eppspec/internal/pace"
	"github.com/eppspec/eppspec/report"
)

// race has all sessions create the same name at once, round after round.
func (r *run) race(start time.Time) report.Load {
	outcomes, wins := &report.Race{}, make([]int64, len(r.sessions))
	load := r.measure("race", r.tempo, start, func(st *stage) {
		for next := start; st.timer.Until(next) && st.sending.Err() == nil && (r.Rounds == 0 || outcomes.Rounds < int64(r.Rounds)); {
			if r.tempo.from > 0 {
				next = time.Now().Add(time.Duration(float64(len(r.sessions)) / r.tempo.from * float64(time.Second)))
			}
			warm := time.Now().Before(st.measured)
			if name, winners, held := st.round(); held && (!warm || len(winners) > 1) {
				tallyRound(outcomes, wins, name, winners)
			}
		}
	})
	for i, count := range wins {
		if count > 0 {
			outcomes.Winners = append(outcomes.Winners, report.RaceWinner{Registrar: r.sessions[i].registrar.account.ID, Session: i + 1, Wins: count})
		}
	}
	slices.SortStableFunc(outcomes.Winners, func(a, b report.RaceWinner) int { return cmp.Compare(b.Wins, a.Wins) })
	load.Race = outcomes
	return load
}

func tallyRound(outcomes *report.Race, wins []int64, name string, winners []int) {
	outcomes.Rounds++
	for _, winner := range winners {
		wins[winner]++
	}
	switch {
	case len(winners) == 0:
		outcomes.NoWinner++
	case len(winners) > 1:
		if outcomes.SeveralWinners++; len(outcomes.Contested) < namesListed {
			outcomes.Contested = append(outcomes.Contested, name)
		}
	}
}

// round returns the name raced for and the sessions that were told they had won.
// It is not held if the stage ends before every session has tried.
func (st *stage) round() (name string, winners []int, held bool) {
	r := st.run
	var prize domain
	for _, owner := range r.registrars {
		var err error
		if prize, err = owner.book.issue(); err != nil {
			r.stop(err)
			return "", nil, false
		}
	}
	var ready, done sync.WaitGroup
	gun, outcomes := make(chan struct{}), make([]outcome, len(r.sessions))
	// The order in which they line up is drawn anew, since it favours some.
	for _, i := range rand.Perm(len(r.sessions)) { //nolint:gosec // no secret
		ready.Add(1)
		done.Go(func() { outcomes[i] = r.sessions[i].compete(st, prize, ready.Done, gun) })
	}
	ready.Wait()
	close(gun)
	done.Wait()
	held = true
	billed := make([]bool, len(r.registrars))
	for i, o := range outcomes {
		if o.kind == "" && o.code.Success() {
			winners = append(winners, i)
		}
		held = held && o.cause != causeInterrupted
		billed[i%len(billed)] = billed[i%len(billed)] || !o.code.Refusal()
	}
	for i, owner := range r.registrars {
		if !billed[i] {
			owner.account.RefundCreate()
		}
	}
	return r.registrars[0].book.names.name(prize.number), winners, held || len(winners) > 0
}

func (s *session) compete(st *stage, prize domain, ready func(), gun <-chan struct{}) outcome {
	q := &s.request
	connected := s.reconnect(st.sending)
	s.composeFor(q, s.run.mix.operations[0], prize.number)
	ready()
	<-gun
	if !connected || !st.withinLimit(s, q.ticket) {
		pace.Sleep(st.sending, time.Until(st.end))
		return outcome{kind: report.Unsent, cause: causeInterrupted}
	}
	conn := s.link.Conn
	release := context.AfterFunc(st.abandon, func() { _ = conn.Close() })
	o, ended := s.exchange(q)
	cut := !release()
	s.registrar.book.settleRace(prize.number, o)
	// Losing is the right answer for all but one.
	if o.kind == report.Refused && o.code == epp.ObjectExists {
		o.kind = ""
	}
	if st.record(s, q, o, ended); o.broken || cut {
		s.drop()
	}
	return o
}

// settleRace never takes back a win: one registrar's sessions report on the same name.
func (b *book) settleRace(number int64, o outcome) {
	b.locked(func() {
		b.pending = b.pending || o.code == epp.Pending
		if o.kind == "" {
			b.live.add(number)
		} else if o.uncertain() {
			b.doubtful.add(number)
		}
	})
}

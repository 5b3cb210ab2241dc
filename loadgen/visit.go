package loadgen

import (
	"context"
	"sync"
	"sync/atomic"
	"time"

	"github.com/eppspec/eppspec/internal/pace"
	"github.com/eppspec/eppspec/report"
)

// portsReturn is how long closed connections may keep their local ports.
const portsReturn = 70 * time.Second

// visit sends a command for each number in each registrar's set, over all its
// sessions, and gives the outcome to judge under the book's lock.
func (r *run) visit(ctx context.Context, label string, op *operation, sets []*numbers, judge func(*registrar, int64, outcome)) {
	total := countAll(sets)
	if total == 0 {
		return
	}
	bar := r.view.Counted(label, total)
	defer bar.End()
	cursors, outages := make([]int64, len(sets)), make([]atomic.Int64, len(sets))
	var sessions sync.WaitGroup
	for _, s := range r.sessions {
		owner := s.registrar
		take := func() (n int64, found bool) {
			owner.book.locked(func() {
				if n, found = sets[owner.index].next(cursors[owner.index]); found {
					cursors[owner.index] = n + 1
				}
			})
			return n, found
		}
		sessions.Go(func() {
			s.visit(ctx, op, take, &outages[owner.index], func(n int64, o outcome) {
				owner.book.locked(func() { judge(owner, n, o) })
				bar.Advance()
			})
		})
	}
	sessions.Wait()
}

// visit goes on until the numbers run out. Outage counts a registrar's failures
// in a row: after a few, lost connections are not made again.
func (s *session) visit(ctx context.Context, op *operation, take func() (int64, bool), outage *atomic.Int64, judge func(int64, outcome)) {
	const tries = 3
	for ctx.Err() == nil {
		if s.link == nil {
			if outage.Add(1) > tries {
				return
			}
			s.reconnectOnce(ctx)
			continue
		}
		n, found := take()
		if !found || s.registrar.account.Pace(ctx) != nil {
			return
		}
		s.composeFor(&s.request, op, n)
		o, ended := s.exchange(&s.request)
		for began := ended; o.cause == causeNoPorts && ended.Sub(began) < portsReturn && pace.Sleep(ctx, firstPause); {
			o, ended = s.exchange(&s.request)
		}
		if o.kind == report.Wrong {
			s.noteError(&s.run.lateErrors, &s.request, o, ended)
		}
		if judge(n, o); o.broken || o.cause == causeNoPorts {
			s.drop()
			outage.Add(1)
		} else {
			outage.Store(0)
		}
	}
}

func (r *run) eachBook(choose func(*book) *numbers) []*numbers {
	var sets []*numbers
	for _, owner := range r.registrars {
		sets = append(sets, choose(owner.book))
	}
	return sets
}

func countAll(sets []*numbers) (total int64) {
	for _, set := range sets {
		total += set.count()
	}
	return total
}

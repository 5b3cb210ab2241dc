package loadgen

import (
	"context"
	"time"

	"github.com/eppspec/eppspec/internal/epp"
	"github.com/eppspec/eppspec/internal/pace"
	"github.com/eppspec/eppspec/report"
)

const (
	// replicaDelay is how long a server has to show a create before it counts as lost.
	replicaDelay = time.Second
	namesListed  = 10
)

// readBack asks for every domain that the server said it had created. Without
// ask it only counts them.
func (r *run) readBack(ctx context.Context, ask bool) *report.ReadBack {
	unseen := r.eachBook(func(b *book) *numbers { return b.live.union(&numbers{}) })
	missing := r.eachBook(func(*book) *numbers { return &numbers{} })
	outcomes := &report.ReadBack{Acknowledged: countAll(unseen)}
	if outcomes.Acknowledged == 0 {
		return nil
	}
	for pass := 0; ask && pass < 2 && countAll(unseen) > 0 && pace.Sleep(ctx, time.Duration(pass)*replicaDelay); pass++ {
		r.visit(ctx, "read back", r.inspect, unseen, func(owner *registrar, n int64, o outcome) {
			if o.kind == "" {
				unseen[owner.index].drop(n)
				missing[owner.index].drop(n)
			} else if o.kind == report.Refused && o.code == epp.ObjectMissing {
				missing[owner.index].add(n)
			}
		})
	}
	outcomes.Found, outcomes.Lost = outcomes.Acknowledged-countAll(unseen), countAll(missing)
	outcomes.Unchecked = countAll(unseen) - outcomes.Lost
	for i, set := range missing {
		for n := range set.all {
			if len(outcomes.LostNames) < namesListed {
				outcomes.LostNames = append(outcomes.LostNames, r.registrars[i].book.names.name(n))
			}
		}
	}
	return outcomes
}

package runner

import (
	"context"
	"time"

	"github.com/eppspec/eppspec/internal/client/cleanup"
	"github.com/eppspec/eppspec/report"
)

// cleanUp undoes what the play did, once. It does so even if ctx has ended.
func (p *play) cleanUp(ctx context.Context) {
	if p.cleaned {
		return
	}
	p.cleaned, p.purpose = true, purposeCleanUp
	defer p.scope.Release()
	ctx = context.WithoutCancel(ctx)
	p.closeConnections(ctx)
	p.undoPrograms(ctx)
	if p.runner.Gone() != nil {
		return
	}
	if !p.runner.Options.Keep {
		p.leaveSpares()
		p.leaveUsed(ctx)
		p.sweep(ctx)
	}
	p.returnShared()
	p.returnBorrowed(ctx)
	if p.mayDrain() {
		p.drainMessages(ctx, false)
	}
	if p.endsSessions {
		for _, lease := range p.scope.Leases {
			lease.End(ctx)
		}
	}
}

// closeConnections ends the play's own connections, and puts back a password that it changed on one.
func (p *play) closeConnections(ctx context.Context) {
	defer p.during(purposeCleanUp)()
	ctx = context.WithoutCancel(ctx)
	for _, session := range p.connections {
		session.End(ctx)
	}
	clear(p.connections)
	if p.runner.Gone() == nil {
		_ = p.scope.RestorePasswords(ctx) // the end of the run tries again, and reports it
	}
}

// sweep removes the play's objects. What stays is tried again, and reported, at the end of the run.
func (p *play) sweep(ctx context.Context) {
	cleaner := cleanup.New(p.scope)
	// A user's case may use a name again, and one that went wrong may have made what was refused.
	if p.passedAsBuiltIn() {
		cleaner.Unchecked = &p.runner.unchecked
	}
	cleaner.Sweep(ctx, p.scope.Objects())
}

func (p *play) passedAsBuiltIn() bool {
	return p.scenario.BuiltIn() && p.summary.status == report.Pass && p.summary.cause == "" && p.summary.disturbance == ""
}

// drainMessages acknowledges what the run has put in the poll queues. A case that reads
// them does so first, and waits for it. So one that only fills them need not wait.
func (p *play) drainMessages(ctx context.Context, wait bool) {
	defer p.during(purposeCleanUp)()
	for _, registrar := range cleanup.New(p.scope).DrainNewMessages(ctx, wait) {
		p.runner.held.set(registrar, time.Now())
	}
}

// mayDrain reports whether the play is to drain the queues as it ends.
func (p *play) mayDrain() bool {
	// Side by side, a case that has no claim on the queues could take a message that another awaits.
	wanted := p.runner.claimsOf(p.scenario)
	return p.runner.Options.Parallel <= 1 || wanted.account || wanted.fillsQueue && (wanted.readsQueue || p.scope.CausedMessages())
}

package runner

import (
	"cmp"
	"context"
	"errors"
	"time"

	"github.com/eppspec/eppspec/internal/client"
	"github.com/eppspec/eppspec/internal/epp"
	"github.com/eppspec/eppspec/internal/scenario"
	"github.com/eppspec/eppspec/internal/transport"
	"github.com/eppspec/eppspec/report"
)

// diagnose makes the play's summary. Where its outcome may be owed to the state of the
// server rather than to the case, it asks the server.
func (p *play) diagnose(ctx context.Context) {
	p.purpose = purposeControl
	p.summary = attempt{status: p.status(), stage: p.stage.Number, commands: len(p.transcript)}
	a := &p.summary
	a.unmade = p.stop != nil && p.stop.status == report.Skip && p.stop.kind != report.NotApplicable
	if ctx.Err() != nil || len(p.transcript) == 0 && !client.Unreachable(p.err) {
		return
	}
	p.suspect = p.findSymptom(a)
	p.learnSessionLimit(ctx)
	p.closeConnections(ctx)
	learnt := p.client.Learnt()
	switch {
	case learnt.Sessions != p.learnt.Sessions && a.status != report.Pass:
		a.disturbance = sessionLimit
	case p.otherRunsMessage != nil && a.status != report.Pass:
		p.awaitOtherRun(ctx, a)
	case p.suspect != nil:
		p.control(ctx, p.suspect, a)
	case a.status == report.Pass && !p.scenario.Claims.Account && !p.scenario.Claims.FailsLogin:
		p.scope.Leases[0].PrepareControl(ctx)
	}
	switch {
	case a.disturbance != "" || a.status == report.Pass || a.unmade:
	case learnt.ReadLag > p.learnt.ReadLag:
		a.disturbance = readLag
	case p.hadUsed && !cannotBeSent(p.err):
		a.disturbance = usedObject
	}
	if a.cause == wrongAnswer && p.readAfterWriting(p.suspect) {
		p.client.MeasureReadLagAgain()
	}
}

// cannotBeSent reports whether the transport or the target rules a step out, whatever its object.
func cannotBeSent(err error) bool {
	return errors.As(err, new(*transport.UnsupportedError)) || errors.As(err, new(*scenario.UnmetError))
}

// findSymptom returns the exchange that the attempt's outcome is in doubt for, or nil.
func (p *play) findSymptom(a *attempt) (suspect *client.Exchange) {
	blame := func(why cause, exchange *client.Exchange) {
		suspect = cmp.Or(exchange, &client.Exchange{Account: p.client.Accounts[0]})
		a.symptom = symptom{why, p.client.Dialect.CommandKey(suspect.Command), suspect.Reply.Code()}
	}
	for _, f := range p.findings {
		why := p.causeOf(f)
		switch {
		case f.known:
		case f.Warning && (why == wrongAnswer || why == refusal):
			// Many servers earn many warnings; a throttle among them is found below.
		case a.status == report.Blocked && (why == wrongAnswer || why == staleRead):
			blame(refusal, f.exchange)
		case a.cause != wrongAnswer:
			blame(why, f.exchange)
		}
	}
	if a.cause == "" && a.status == report.Blocked {
		login, isLogin := errors.AsType[*client.LoginError](p.err)
		if isLogin && login.Credentials() {
			return nil
		}
		blame(cmp.Or(causeOfError(p.err), refusal), p.lastExchange)
	}
	if a.cause == "" && p.vagueRefusal != nil {
		suspect = p.vagueRefusal
		if p.isThrottleCode(suspect) {
			blame(refusal, suspect)
		}
	}
	return suspect
}

func (p *play) causeOf(f finding) cause {
	switch {
	case f.lost:
		return lostConnection
	case f.exchange == nil:
		return wrongAnswer
	case f.exchange.Err != nil:
		return cmp.Or(causeOfError(f.exchange.Err), wrongAnswer)
	case p.isVague(f.exchange), p.readFailed:
		return refusal
	case p.client.ReadLag() > 0 && p.readAfterWriting(f.exchange):
		return staleRead
	}
	return wrongAnswer
}

func (p *play) readAfterWriting(exchange *client.Exchange) bool {
	return exchange != nil && p.wrote && client.Reads(exchange.Command)
}

// attempt returns the play's summary as it stands now: a wrong read is void once the
// server has shown a lag that was unknown at the time.
func (p *play) attempt() attempt {
	a := p.summary
	if a.cause == wrongAnswer && p.readAfterWriting(p.suspect) && p.client.Learnt().ReadLag > p.learnt.ReadLag {
		a.disturbance = readLag
	}
	return a
}

func causeOfError(err error) cause {
	_, undialled := errors.AsType[*transport.DialError](err)
	switch {
	case transport.IsTimeout(err):
		return timeout
	case transport.IsThrottle(err):
		return refusal
	case transport.IsClosed(err), undialled:
		return lostConnection
	}
	return ""
}

// isVague reports whether an exchange was refused in a way that a throttle could explain.
// A reply large enough to be abridged has no code, and so is not taken for one.
func (p *play) isVague(exchange *client.Exchange) bool {
	code := exchange.Reply.Code()
	wrongPassword := code == epp.AuthenticationError || code == epp.AuthenticationClosing
	if wrongPassword && exchange.Command.Verb().Is(epp.NS, "login") {
		return false
	}
	return code.Refusal() && !code.Specific() || p.isThrottleCode(exchange)
}

func (p *play) isThrottleCode(exchange *client.Exchange) bool {
	code := exchange.Reply.Code()
	return code != 0 && code == p.client.Learnt().ThrottleCode || transport.IsThrottle(exchange.Err)
}

// control sends control commands as the registrar whose exchange is in doubt. Only
// the first registrar's show that the server is gone; another's account may be shut.
func (p *play) control(ctx context.Context, suspect *client.Exchange, a *attempt) {
	history, lease, first := p.runner.history, p.scope.Lease(suspect.Account.ID), p.scope.Leases[0]
	if history.serverGone() != nil {
		a.serverDown = true
		return
	}
	if history.isBarred(lease.Account) {
		return
	}
	control := lease.Control
	if a.status == report.Pass && a.cause == "" {
		control = lease.BriefControl
	}
	health := control(ctx, cmp.Or(suspect.Sent, p.began))
	if health.Err != nil && lease != first {
		history.bar(lease.Account)
		health.Err = first.Control(ctx, time.Now()).Err
	}
	switch {
	case health.Throttled:
		a.disturbance = throttled
	case health.Err != nil && ctx.Err() == nil && !errors.As(health.Err, new(*client.WithheldError)):
		a.serverDown = true
		history.giveUp(health.Err)
	}
}

// learnSessionLimit adopts a limit that the server shows and the target does not state.
func (p *play) learnSessionLimit(ctx context.Context) {
	if p.atSessionLimit == nil || p.status() == report.Pass {
		return
	}
	var open *client.Session
	for key, session := range p.connections {
		if !session.Usable() {
			session.Close()
		} else if p.client.Accounts[key.role] == p.atSessionLimit {
			open = session
		}
	}
	p.scope.Lease(p.atSessionLimit.ID).LearnSessionLimit(ctx, open)
}

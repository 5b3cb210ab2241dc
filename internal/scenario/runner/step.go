package runner

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"github.com/eppspec/eppspec/internal/client"
	"github.com/eppspec/eppspec/internal/epp"
	"github.com/eppspec/eppspec/internal/epp/template"
	"github.com/eppspec/eppspec/internal/epp/xpath"
	"github.com/eppspec/eppspec/internal/load/pace"
	"github.com/eppspec/eppspec/internal/scenario"
	"github.com/eppspec/eppspec/report"
)

// perform plays a step. An error ends the case with no verdict on the server.
func (s *script) perform(ctx context.Context, step *scenario.Step) (findings []finding, err error) {
	if s.skips(step) {
		return nil, nil
	}
	if err := s.play.require(step.Needs()); err != nil {
		return nil, err
	}
	before, err := s.snapshot(ctx, step)
	if err != nil {
		return nil, err
	}
	patience := time.Duration(0)
	if step.Wait != nil && step.Poll == "" {
		patience = s.patience(step)
	}
	client.Await(ctx, patience, func() bool {
		findings, err = s.attempt(ctx, step, before)
		return err != nil || !failed(findings)
	})
	if failed(findings) && client.Unreachable(err) {
		err = nil // a wrong reply stays wrong, though the read-back after it was cut off
	}
	if step.Pause != nil || step.Poll != "" {
		s.play.scope.ForgetInfos()
	}
	err = cmp.Or(err, ctx.Err())
	if err == nil && step.Premise != "" && failed(findings) && answered(findings) {
		return nil, otherWay(step.Premise, findings)
	}
	return findings, cmp.Or(err, billingFailure(findings))
}

// billingFailure blocks a case that the account's credit did not stretch to, which is no
// fault of the server.
func billingFailure(findings []finding) error {
	for _, f := range findings {
		if f.fails() && f.exchange != nil && f.exchange.Command.Writes() && f.exchange.Reply.Code() == epp.BillingFailure {
			return &stop{
				status: report.Blocked, findings: []finding{f},
				reason: "the server could not bill a command: " + f.exchange.Reply.Summary(), advice: "raise the account's credit",
			}
		}
	}
	return nil
}

// answered reports whether the server replied at all, if only by refusing a
// handshake: silence is no legal alternative.
func answered(findings []finding) bool {
	return !slices.ContainsFunc(findings, func(f finding) bool {
		return f.exchange != nil && f.exchange.Err != nil && !refusedHandshake(f.exchange.Err)
	})
}

func (s *script) patience(step *scenario.Step) time.Duration {
	if step.Wait != nil && *step.Wait > 0 {
		return time.Duration(*step.Wait)
	}
	return s.client.Target.Policy.Pending.Wait
}

func (s *script) attempt(ctx context.Context, step *scenario.Step, before snapshots) ([]finding, error) {
	switch {
	case step.At != "" && s.play.address == "":
		return s.spread(ctx, step, before)
	case step.Disconnect:
		s.play.disconnect(step)
		return nil, nil
	case step.Connect != nil:
		return s.connect(ctx, step, before)
	case step.HTTP != nil:
		return s.sendHTTP(ctx, step, before)
	case step.Poll != "":
		return s.poll(ctx, step, before)
	case step.Pipeline != nil:
		return s.pipeline(ctx, step, before)
	case step.Together != nil:
		return s.together(ctx, step, before)
	case step.Repeat != nil:
		return s.loop(ctx, step, before)
	case step.Pause != nil:
		pace.Sleep(ctx, *step.Pause)
		return s.readBackAlone(ctx, step, before)
	case step.Run != nil:
		return s.runProgram(ctx, step, before)
	}
	exchange, err := s.send(ctx, step)
	if err != nil {
		return nil, err
	}
	return s.judge(ctx, step, exchange, before)
}

// send makes a step's one exchange, and waits for its effect.
func (s *script) send(ctx context.Context, step *scenario.Step) (*client.Exchange, error) {
	p := s.play
	leased := step.Conn == "" && p.connections[connectionKey{step.As, ""}] == nil
	if !leased || step.Receive || step.Frame != nil || step.Bytes != nil || p.receivePatience(&step.Expect) > 0 {
		return s.sendOnSession(ctx, step)
	}
	exchange, err := p.scope.Leases[step.As].Exchange(ctx, func(session *client.Session) (*client.Exchange, error) {
		return s.compose(session, step)
	})
	if err != nil {
		return nil, err
	}
	if step.Info != "" && !step.Bare && step.HTTPS == nil {
		p.scope.Remember(exchange)
	}
	return exchange, s.awaitEffect(ctx, step, exchange)
}

// sendOnSession is send for a step that is about its connection.
func (s *script) sendOnSession(ctx context.Context, step *scenario.Step) (*client.Exchange, error) {
	session, err := s.play.session(ctx, step)
	if err != nil {
		return nil, err
	}
	exchange := &client.Exchange{Account: session.Account, Session: session}
	if !step.Receive {
		exchange, err = s.compose(session, step)
		if err != nil {
			return nil, err
		}
		session.Send(ctx, writer(ctx, session, step, exchange), exchange)
	}
	session.Receive(ctx, exchange, s.play.receivePatience(&step.Expect))
	return exchange, s.awaitEffect(ctx, step, exchange)
}

// awaitEffect waits out a pending action, unless the step is about the wait or has
// already gone wrong.
func (s *script) awaitEffect(ctx context.Context, step *scenario.Step, exchange *client.Exchange) error {
	if exchange.Err != nil && !errors.As(exchange.Err, new(*client.LinkError)) {
		return exchange.Err
	}
	if step.Pending == "keep" || step.Expect.Refused != nil ||
		step.Expect.Code != nil && !slices.Contains(step.Expect.Code, exchange.Reply.Code()) {
		return nil
	}
	defer s.play.during(purposeReadBack)()
	return s.play.scope.Lease(exchange.Account.ID).AwaitEffect(ctx, exchange)
}

// during names the purpose of the exchanges until the returned function is called.
func (p *play) during(inner purpose) (restore func()) {
	outer := p.purpose
	if outer != purposeSetUp || inner != purposeReadBack {
		p.purpose = inner
	}
	return func() { p.purpose = outer }
}

func (s *script) pipeline(ctx context.Context, step *scenario.Step, before snapshots) ([]finding, error) {
	session, err := s.play.session(ctx, step)
	if err != nil {
		return nil, err
	}
	var inner []*scenario.Step
	var exchanges []*client.Exchange
	var clTRIDs []template.Value
	for i := range step.Pipeline {
		if s.skips(&step.Pipeline[i]) {
			continue
		}
		exchange, err := s.compose(session, &step.Pipeline[i])
		if err != nil {
			return nil, err
		}
		inner, exchanges, clTRIDs = append(inner, &step.Pipeline[i]), append(exchanges, exchange), append(clTRIDs, s.values["clTRID"])
	}
	if s.client.ReadLag() > 0 && readsAfterWriting(exchanges) {
		return nil, notApplicable("needs a server whose reads show a write at once (policy.read_lag)")
	}
	session.Send(ctx, writer(ctx, session, step, exchanges...), exchanges...)
	// All replies are read before any is judged, since judging may use the session.
	for i, exchange := range exchanges {
		if i > 0 && exchange.Err == nil {
			exchange.Err = exchanges[i-1].Err
		}
		session.Receive(ctx, exchange, s.play.receivePatience(&inner[i].Expect))
	}
	var findings []finding
	for i, exchange := range exchanges {
		s.values["clTRID"] = clTRIDs[i]
		if err := s.awaitEffect(ctx, inner[i], exchange); err != nil {
			return nil, err
		}
		found, err := s.judge(ctx, inner[i], exchange, before)
		findings = append(findings, found...)
		if err != nil || failed(found) {
			return findings, err
		}
	}
	if len(exchanges) == 0 {
		return nil, nil
	}
	last := &observation{script: s, ctx: ctx, exchange: exchanges[len(exchanges)-1], before: before}
	found, err := last.aftermath(&step.Expect)
	return append(findings, found...), err
}

// judge holds a reply against a step's expectation, and takes its captures.
func (s *script) judge(ctx context.Context, step *scenario.Step, exchange *client.Exchange, before snapshots) ([]finding, error) {
	findings, err := s.findFaults(ctx, step, exchange, before)
	if err != nil {
		return findings, err
	}
	return findings, s.fairRefusal(step, exchange, findings)
}

func (s *script) findFaults(ctx context.Context, step *scenario.Step, exchange *client.Exchange, before snapshots) ([]finding, error) {
	s.tamper(Evidence{Exchange: exchange, Kind: Answer, Step: step})
	if s.play.isVague(exchange) {
		s.play.vagueRefusal = exchange.Abridged()
	}
	o := &observation{script: s, ctx: ctx, exchange: exchange, before: before}
	expect := &step.Expect
	if err := o.declined(expect); err != nil {
		return nil, err
	}
	if harm, err := o.refusedCapitals(expect); err != nil || harm != nil {
		return harm, err
	}
	if err := s.followCreate(ctx, exchange); err != nil {
		return nil, err
	}
	findings := o.outcome(expect, step)
	if failed(findings) {
		// What a wrongly accepted command did is worth knowing too.
		if exchange.Err != nil || expect.Unchanged == nil && expect.Absent == nil {
			return findings, nil
		}
		harmless := &scenario.Expect{Position: expect.Position, Unchanged: expect.Unchanged, Absent: expect.Absent}
		if exchange.Reply.Code().Refusal() && expect.Refused == nil && !slices.ContainsFunc(expect.Code, epp.Code.Refusal) {
			harmless.Absent = nil // it was to be the command's effect
		}
		harm, err := o.readBack(harmless)
		return append(findings, harm...), err
	}
	missing, err := s.capture(step, exchange)
	if err != nil {
		return nil, err
	}
	rest, err := o.details(expect)
	if len(missing) > 0 && (err == nil || errors.As(err, new(*scenarioError))) {
		return append(findings, missing...), nil
	}
	if wrong, ok := errors.AsType[*template.ValueError](err); ok {
		rest, err = []finding{o.finding(expect.Position, "a value that the server gave", wrong.Wanted, `"`+wrong.Text+`"`)}, nil
	}
	return append(findings, rest...), err
}

func (s *script) capture(step *scenario.Step, exchange *client.Exchange) (missing []finding, err error) {
	for i := range step.Capture {
		entry := &step.Capture[i]
		path, result, err := s.evaluate(&entry.Value, exchange)
		if err != nil {
			return nil, err
		}
		if len(result.Values) == 0 {
			delete(s.values, entry.Name)
			missing = append(missing, newFinding(entry.Position, exchange, path, "a value", "nothing"))
			continue
		}
		s.values[entry.Name] = template.Text(result.Values[0])
	}
	return missing, nil
}

func (s *script) evaluate(text *scenario.Text, exchange *client.Exchange) (path string, result xpath.Result, err error) {
	path, err = text.Template.XPath(s)
	if err == nil {
		result, err = xpath.Evaluate(path, exchange.Reply.Root, s.body.Prefixes)
	}
	return path, result, inScenario(text, err)
}

func readsAfterWriting(exchanges []*client.Exchange) bool {
	write := slices.IndexFunc(exchanges, func(e *client.Exchange) bool { return e.Command.Writes() })
	return write >= 0 && slices.ContainsFunc(exchanges[write:], func(e *client.Exchange) bool { return client.Reads(e.Command) })
}

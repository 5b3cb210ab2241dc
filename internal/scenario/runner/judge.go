package runner

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/eppspec/eppspec/internal/client"
	"github.com/eppspec/eppspec/internal/epp"
	"github.com/eppspec/eppspec/internal/files/yamlfile"
	"github.com/eppspec/eppspec/internal/scenario"
	"github.com/eppspec/eppspec/internal/scenario/match"
	"github.com/eppspec/eppspec/internal/transport"
)

// observation is what came of a step. What has to be asked of the server
// afterwards is asked once, however many alternatives look at it.
type observation struct {
	*script
	ctx           context.Context
	exchange      *client.Exchange
	before, after snapshots
	// batch has all the exchanges of a together, and commands their steps.
	batch    []*client.Exchange
	commands []scenario.Step
	// probe is the hello that showed whether the connection is still up.
	probe *client.Exchange
	// undecided is the step's expectation if it leaves the kind of answer to its alternatives.
	undecided *scenario.Expect
}

func (o *observation) finding(at yamlfile.Position, subject, expected, actual string) finding {
	return newFinding(at, o.exchange, subject, expected, actual)
}

func (o *observation) hasCode(among []epp.Code) bool { return AnswerOf(o.exchange).HasCode(among...) }

// declined skips the case, unless another of the reply's results is one that
// the step expects: then the server did take the command up.
func (o *observation) declined(expect *scenario.Expect) error {
	expected := slices.Clone(expect.Code)
	if expect.Refused != nil {
		expected = append(expected, expect.Refused.Codes...)
	}
	expected = slices.DeleteFunc(expected, func(code epp.Code) bool { return slices.Contains(expect.Declined, code) })
	if !o.hasCode(expect.Declined) || o.hasCode(expected) {
		return nil
	}
	return notApplicable("the server declines this, which the specification allows: " + o.exchange.Reply.Summary())
}

// outcome judges the kind of answer. step is nil in a nested expectation, which
// demands none unless it says so.
func (o *observation) outcome(e *scenario.Expect, step *scenario.Step) []finding {
	// The HTTP status comes before any other kind of answer.
	if e.Status != nil {
		if wrong := expect(e.Position, o.exchange, match.Status(e.Status, e.Status.Has)); wrong != nil {
			return ofOutcome(wrong)
		}
	}
	matcher, at := outcomeMatcher(e), e.Position
	switch {
	case matcher != nil:
	case e.Status != nil || step == nil:
		return nil
	case e.Either != nil:
		o.undecided = e
		return o.missedKinds(e)
	case step.Connect != nil && !step.Connect.Login, o.exchange.Command.Verb().Is(epp.NS, "hello"):
		matcher = match.Greeting()
	default:
		matcher = match.Success()
	}
	if step != nil {
		at = cmp.Or(at, step.Position)
	}
	return ofOutcome(expect(at, o.exchange, matcher))
}

// outcomeMatcher returns nil if the expectation names no kind of answer.
func outcomeMatcher(e *scenario.Expect) *match.Matcher {
	switch {
	case e.Code != nil:
		return match.Code(e.Code...)
	case e.Refused != nil:
		return match.Refused(e.Refused.Codes...)
	case e.Answered:
		return match.Answered()
	case e.Greeting:
		return match.Greeting()
	case e.Closed:
		return match.Closed()
	case e.Silent:
		return match.Silent()
	}
	return nil
}

// details judges all but the kind of answer.
func (o *observation) details(expect *scenario.Expect) ([]finding, error) {
	findings, err := o.content(&expect.Content, o.exchange)
	if err != nil {
		return nil, err
	}
	rest, err := o.aftermath(expect)
	return append(findings, rest...), err
}

func (o *observation) aftermath(expect *scenario.Expect) ([]finding, error) {
	var findings []finding
	checks := []func(*scenario.Expect) ([]finding, error){
		o.envelope, o.sessionID, o.responseTime, o.successes, o.replies, o.connection, o.security, o.site, o.either, o.readBack, o.should,
	}
	for _, check := range checks {
		found, err := check(expect)
		if err != nil {
			return nil, err
		}
		findings = append(findings, found...)
	}
	return findings, nil
}

// nested judges an expectation inside another.
func (o *observation) nested(expect *scenario.Expect) ([]finding, error) {
	if err := o.declined(expect); err != nil {
		return nil, err
	}
	findings := o.outcome(expect, nil)
	if failed(findings) {
		return findings, nil
	}
	rest, err := o.details(expect)
	return append(findings, rest...), err
}

func (o *observation) content(content *scenario.Content, exchange *client.Exchange) ([]finding, error) {
	var findings []finding
	for i := range content.XPath {
		assertion := &content.XPath[i]
		matcher, err := o.xpathMatcher(assertion)
		if err != nil {
			return nil, err
		}
		found, err := apply(assertion.Path.Position, exchange, matcher)
		if err != nil {
			return nil, inScenario(&assertion.Path, err)
		}
		findings = append(findings, found...)
	}
	if content.Golden == nil {
		return findings, nil
	}
	found, err := apply(content.Golden.Position, exchange, match.Golden(content.Golden.Template, o.script, o.body.Prefixes))
	return append(findings, found...), inScenario(content.Golden, err)
}

func (o *observation) xpathMatcher(assertion *scenario.Assertion) (*match.Matcher, error) {
	path, err := assertion.Path.Template.XPath(o.script)
	if err != nil || assertion.Pattern == nil {
		return match.XPath(path, nil, o.body.Prefixes), inScenario(&assertion.Path, err)
	}
	pattern, err := o.value(assertion.Pattern)
	return match.XPath(path, &pattern, o.body.Prefixes), err
}

// envelope judges what carries the reply: its encoding, and HTTP.
func (o *observation) envelope(e *scenario.Expect) (findings []finding, err error) {
	for i := range e.Headers {
		header := &e.Headers[i]
		pattern, err := o.value(&header.Value)
		if err != nil {
			return nil, err
		}
		findings = append(findings, expect(header.Position, o.exchange, match.Header(header.Name, pattern))...)
	}
	if e.Body != "" {
		findings = append(findings, expect(e.Position, o.exchange, match.Body())...)
	}
	if e.PlainUTF8 {
		findings = append(findings, expect(e.Position, o.exchange, match.PlainUTF8())...)
	}
	return findings, nil
}

// responseTime leaves out the wait for the target's limit on the rate.
func (o *observation) responseTime(e *scenario.Expect) ([]finding, error) {
	if e.Within == nil {
		return nil, nil
	}
	took := o.exchange.Received.Sub(o.exchange.Sent)
	if took <= *e.Within {
		return nil, nil
	}
	return []finding{o.finding(e.Position, "response time", "at most "+e.Within.String(), took.Round(time.Microsecond).String())}, nil
}

// connection tells a closed connection from an open one by whether it answers a hello.
func (o *observation) connection(e *scenario.Expect) ([]finding, error) {
	closedAfter := e.Closed && (e.Code != nil || e.Refused != nil || e.Greeting)
	if !closedAfter && !e.Open || o.exchange.Session == nil {
		return nil, nil
	}
	if err := o.play.require([]scenario.Need{{Name: "frames"}}); err != nil && closedAfter {
		return nil, err
	}
	if o.probe == nil {
		o.probe = o.sendProbe(closedAfter)
		o.tamper(Evidence{Exchange: o.probe, Kind: Probe})
	}
	findings := expect(e.Position, o.probe, match.Open(!closedAfter))
	for i := range findings {
		findings[i].exchange, findings[i].lost = o.exchange, !closedAfter
	}
	return findings, nil
}

// sendProbe gives a server that should hang up a moment to do so, then sends a hello.
func (o *observation) sendProbe(closeExpected bool) *client.Exchange {
	session := o.exchange.Session
	if closeExpected {
		next := &client.Exchange{Account: session.Account, Session: session}
		session.Receive(o.ctx, next, o.play.quietTime())
		if !transport.IsTimeout(next.Err) {
			return next
		}
	}
	return session.Do(o.ctx, epp.Hello())
}

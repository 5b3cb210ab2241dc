package runner

import (
	"slices"
	"strings"
	"sync"

	"github.com/eppspec/eppspec/internal/client"
	"github.com/eppspec/eppspec/internal/epp"
	"github.com/eppspec/eppspec/internal/scenario"
	"github.com/eppspec/eppspec/report"
)

// The RFCs let a server lack nearly any command or optional element. In a specification
// with may_decline, this file tells such a refusal from a fault.

var (
	unimplemented = []epp.Code{epp.UnimplementedCommand, epp.UnimplementedOption}
	byPolicy      = []epp.Code{epp.ValuePolicy, epp.DataPolicy}
	// misnamedPolicy are the codes for a value that breaks the protocol, which servers also
	// give to a valid one that they do not want.
	misnamedPolicy = []epp.Code{epp.ValueRange, epp.ValueSyntax}
)

// acceptedParts holds the parts of commands that the server has carried out, each with the
// place in the run of the first case that showed it. It is safe for concurrent use.
type acceptedParts struct {
	mu    sync.Mutex
	first map[string]int
}

func (a *acceptedParts) note(parts []string, place int) {
	a.mu.Lock()
	defer a.mu.Unlock()
	for _, part := range parts {
		if first, known := a.first[part]; !known || place < first {
			a.first[part] = place
		}
	}
}

// cover reports whether the cases up to a place have shown all the parts. Later ones do
// not count, so that a verdict does not depend on which cases are played side by side.
func (a *acceptedParts) cover(parts []string, place int) bool {
	a.mu.Lock()
	defer a.mu.Unlock()
	return !slices.ContainsFunc(parts, func(part string) bool {
		first, known := a.first[part]
		return !known || first > place
	})
}

// declinedOutOfTurn reports whether a case skipped for parts that the cases before it have
// since shown the server to have.
func (r *Runner) declinedOutOfTurn(c *scenario.Case, record report.Case) bool {
	parts := r.declined.get(c)
	return record.Status == report.Skip && parts != nil && r.accepted.cover(parts, r.places.get(c))
}

// fairRefusal ends the case if all that is wrong with a step is a refusal to which the server is entitled.
func (s *script) fairRefusal(step *scenario.Step, exchange *client.Exchange, findings []finding) error {
	beyondCode := func(f finding) bool { return !f.ofOutcome }
	if len(findings) == 0 || slices.ContainsFunc(findings, beyondCode) || !exchange.Reply.Code().Refusal() ||
		!s.play.runner.library.MayDecline(s.play.scenario) {
		return nil
	}
	answer := AnswerOf(exchange)
	switch {
	case answer.InternalFailure():
	case answer.HasCode(unimplemented...), answer.HasCode(byPolicy...) && failed(findings):
		optional := s.optionalParts(exchange.Command, step.Mandatory)
		// A server cannot lack what it has carried out in this run.
		if s.isDefined(exchange.Command) && !s.play.runner.accepted.cover(optional, s.play.place) {
			key := s.client.Dialect.CommandKey(exchange.Command)
			s.play.runner.declined.set(s.play.scenario, optional)
			return notApplicable("the server declines " + key + ", or something optional in it: " + exchange.Reply.Summary())
		}
	case answer.HasCode(misnamedPolicy...) && failed(findings) && s.isValid(exchange.Command) &&
		(step.Premise != "" || slices.Contains(step.Expect.Declined, epp.ValuePolicy)):
		wrongCode := newFinding(findings[0].at, exchange, "result code", "success, or "+epp.ValuePolicy.String(), exchange.Summary())
		wrongCode.Warning, wrongCode.Note = true, "The server may refuse this, but the code is for a value that breaks the protocol."
		return &stop{status: report.Warn, findings: []finding{wrongCode}}
	}
	return nil
}

// isDefined reports whether a command is one of EPP's own, or for a service in the greeting.
// Any other is sent to see how it is refused, and no server can be said to lack it.
func (s *script) isDefined(command epp.Command) bool {
	verb, object, greeting := command.Verb(), command.Object(), s.client.Greeting()
	if verb == nil || greeting.Offers(verb.Space) || object != nil && greeting.Offers(object.Space) {
		return true
	}
	return slices.Contains([]string{"hello", "login", "logout", "poll"}, verb.Local)
}

// optionalParts lists the parts of a command that a server may simply lack: not those
// that the target says its objects need.
func (s *script) optionalParts(command epp.Command, mandatory string) []string {
	d := s.client.Dialect
	var needed []string
	for _, kind := range d.Kinds {
		needed = append(needed, kind.Info("any").Parts(d.Prefixes)...)
		needed = append(needed, kind.Command("create", "any").Parts(d.Prefixes)...)
	}
	needed = append(needed, d.Kind("domain").Check("any").Parts(d.Prefixes)...)
	needed = append(needed, "login", "logout")
	if kind, _ := d.Subject(command); kind != nil {
		// No server has a command without the id of its object.
		needed = append(needed, kind.Command(command.Verb().Local, "any").Parts(d.Prefixes)[1:]...)
	}
	for _, f := range s.fixtures {
		needed = append(needed, f.Create.Parts(d.Prefixes)...)
	}
	parts := command.Parts(d.Prefixes)
	return slices.DeleteFunc(slices.Clone(parts), func(part string) bool {
		leadsToMandatory := mandatory != "" && slices.ContainsFunc(parts, func(inner string) bool {
			return strings.HasPrefix(inner, part) && strings.Contains(inner, mandatory)
		})
		return leadsToMandatory || slices.Contains(needed, part)
	})
}

func (s *script) isValid(command epp.Command) bool {
	return command.Root != nil && len(s.client.Dialect.Grammar().Validate(command.Root).Problems) == 0
}

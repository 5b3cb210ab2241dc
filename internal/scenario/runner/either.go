package runner

import (
	"slices"
	"strings"

	"github.com/eppspec/eppspec/internal/scenario"
)

// either reports the best alternative: one that holds, else one that only warns,
// else the nearest whose kind of answer fits, else all the kinds that would have.
func (o *observation) either(expect *scenario.Expect) ([]finding, error) {
	if missed := o.missedKinds(expect); missed != nil {
		return missed, nil
	}
	var warned, nearest []finding
	for i := range expect.Either {
		alternative := &expect.Either[i]
		if o.missedKind(expect, alternative) != "" {
			continue
		}
		findings, err := o.nested(alternative)
		switch {
		case err != nil || len(findings) == 0:
			return nil, err
		case !failed(findings):
			warned = findings
		case nearest == nil || len(findings) < len(nearest):
			nearest = findings
		}
	}
	if warned != nil {
		return warned, nil
	}
	return nearest, nil
}

// missedKinds has a finding if there are alternatives, and the kind of answer fits none.
func (o *observation) missedKinds(expect *scenario.Expect) []finding {
	var kinds []string
	for i := range expect.Either {
		kinds = append(kinds, o.missedKind(expect, &expect.Either[i]))
	}
	if len(kinds) == 0 || slices.Contains(kinds, "") {
		return nil
	}
	missed := o.finding(expect.Position, "reply", strings.Join(kinds, "; or "), o.exchange.Summary())
	if AnswerOf(o.exchange).InternalFailure() &&
		slices.ContainsFunc(expect.Either, func(e scenario.Expect) bool { return e.Refused != nil }) {
		missed.Mismatch = missed.AsInternalFailure()
	}
	return ofOutcome([]finding{missed})
}

// missedKind names the kind of answer that an alternative demands and did not get, or is "".
func (o *observation) missedKind(outer, alternative *scenario.Expect) string {
	if o.hasCode(alternative.Declined) {
		return ""
	}
	if wrong := o.outcome(alternative, nil); failed(wrong) {
		return wrong[0].Expected
	}
	// One that names no kind demands success, as a step does, unless the step has named one.
	refused := o.undecided == outer && o.exchange.Reply.Code().Refusal()
	if !alternative.StatesOutcome() && (refused || o.exchange.Err != nil) {
		return "success"
	}
	return ""
}

func (o *observation) should(expect *scenario.Expect) ([]finding, error) {
	if expect.Should == nil {
		return nil, nil
	}
	findings, err := o.nested(expect.Should)
	for i := range findings {
		findings[i].Warning = true
	}
	return findings, err
}

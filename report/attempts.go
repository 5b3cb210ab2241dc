package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/eppspec/eppspec/internal/render/term"
)

var causeWords = map[string]string{
	"wrong-answer": "a wrong answer", "refusal": "a refusal", "stale-read": "a stale read",
	"lost-connection": "a lost connection", "timeout": "a timeout", "throttled": "a throttle",
	"read-lag": "the read lag", "session-limit": "the limit on sessions", "another-run": "another run's message",
	"used-object": "an object that another case had used",
}

func (r *Result) intermittent() []Case {
	return slices.DeleteFunc(slices.Clone(r.Cases), func(c Case) bool { return !c.Intermittent })
}

// attemptsLine says what came of each attempt, or is "" for a case that was played once.
func (c Case) attemptsLine() string {
	var parts []string
	for _, attempt := range c.Attempts {
		part := cmp.Or(statusWords[attempt.Status], string(attempt.Status))
		if attempt.Cause != "" {
			part += " with " + cmp.Or(causeWords[attempt.Cause], attempt.Cause)
		}
		parts = append(parts, part)
	}
	line := strings.Join(parts, ", then ")
	if c.Intermittent {
		return "intermittent: " + line
	}
	return line
}

// intermittentNotes has a line for each cause that made cases go wrong without failing them.
func (r *Result) intermittentNotes() (notes []string) {
	excused := slices.DeleteFunc(r.intermittent(), func(c Case) bool { return c.Status == Fail || len(c.Attempts) == 0 })
	for _, group := range groupCases(excused, func(c Case) string { return c.Attempts[0].Cause }) {
		notes = append(notes, fmt.Sprintf("Intermittent: %s met %s, which did not repeat when played again: %s.",
			term.Count(len(group.Cases), "case"), cmp.Or(causeWords[group.Key], group.Key),
			term.Some(cause{Cases: group.Cases}.IDs(), namesInAList)))
	}
	return notes
}

// notes are all the remarks on the run as a whole.
func (r *Result) notes() []string { return slices.Concat(r.Notes, r.intermittentNotes()) }

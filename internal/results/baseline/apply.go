package baseline

import (
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/eppspec/eppspec/report"
)

// Apply marks the listed failures as known, and notes each entry that is out of date.
// What an earlier baseline excused in a saved result, and this one does not, fails again.
// If strict is set, an entry whose cases now pass fails the run.
func (b *Baseline) Apply(result *report.Result, strict bool) {
	result.Cases = withoutExcuses(result.Cases)
	result.StaleBaseline = nil
	m := newMatcher(result)
	// Every entry is judged before any changes a status, since entries may overlap.
	coverages := make([]coverage, len(b.Known))
	for i, known := range b.Known {
		coverages[i] = m.cover(known)
	}
	for i, known := range b.Known {
		for _, at := range coverages[i].failed {
			if c := &result.Cases[at]; c.Status == report.Fail {
				c.Status, c.Reason = report.Known, strings.Join(strings.Fields(known.Reason), " ")
			}
		}
		note := coverages[i].note(known, strict)
		if note != "" && !slices.Contains(result.Notes, note) { // a saved result may have met this baseline before
			result.Notes = append(result.Notes, note)
		}
		if strict && coverages[i].fixed() {
			result.StaleBaseline = append(result.StaleBaseline, known.name())
		}
	}
}

func withoutExcuses(cases []report.Case) []report.Case {
	cases = slices.Clone(cases)
	for i, c := range cases {
		if c.Status == report.Known {
			cases[i].Status, cases[i].Reason = report.Fail, ""
		}
	}
	return cases
}

// coverage is what a result says of the cases that an entry names.
type coverage struct {
	// failed are places among the result's cases.
	failed []int
	// passed is set if one of them passed, and unjudged if one did not run.
	passed, unjudged bool
}

func (c coverage) fixed() bool { return len(c.failed) == 0 && c.passed && !c.unjudged }

// needed reports whether the entry may still excuse something.
func (c coverage) needed() bool { return len(c.failed) > 0 || c.unjudged }

func (c coverage) note(known entry, strict bool) string {
	switch {
	case strict && len(c.failed) == 0 && c.unjudged && (c.passed || known.Problem != ""):
		return fmt.Sprintf("%s: %s excuses no failure here, but this run leaves out cases that it may be needed for", known.At, known.name())
	case c.needed():
		return ""
	case known.Problem != "":
		return fmt.Sprintf("%s: the problem %s no longer shows; remove it from the baseline", known.At, known.Problem)
	case c.passed:
		return fmt.Sprintf("%s: %s now passes; remove it from the baseline", known.At, known.ID)
	}
	return fmt.Sprintf("%s: the baseline entry %s names no case", known.At, known.ID)
}

// matcher finds the cases that entries name in a result without known failures.
type matcher struct {
	result     *report.Result
	places     map[string]int
	unselected map[string]bool
	// problems has the problems under each of their ids and their title.
	problems map[string]report.Problem
	// whole is set if no case that could have shown a problem was left out.
	whole bool
}

func newMatcher(result *report.Result) matcher {
	m := matcher{result: result, places: map[string]int{}, unselected: map[string]bool{}, problems: map[string]report.Problem{}}
	m.whole = len(result.Unselected) == 0 && !result.Partial
	for i, c := range result.Cases {
		m.places[c.ID] = i
		m.whole = m.whole && c.Status != report.Blocked
	}
	for _, id := range result.Unselected {
		m.unselected[id] = true
	}
	for _, problem := range result.Problems() {
		for _, name := range append([]string{problem.ID, problem.Title}, problem.OtherIDs...) {
			m.problems[name] = problem
		}
	}
	return m
}

func (m matcher) cover(known entry) (found coverage) {
	if known.Problem != "" {
		for _, id := range m.problems[known.Problem].Named(known.Problem) {
			found.failed = append(found.failed, m.places[id])
		}
		found.passed, found.unjudged = m.whole, !m.whole
		return found
	}
	for _, id := range m.ids(known) {
		at, selected := m.places[id]
		switch {
		case !selected:
			found.unjudged = found.unjudged || m.unselected[id]
		case m.result.Cases[at].Status == report.Fail:
			found.failed = append(found.failed, at)
		case m.result.Cases[at].Status == report.Pass, m.result.Cases[at].Status == report.Warn:
			found.passed = true
		// Most globs take in some case that the server's services rule out.
		case !known.isGlob() || m.result.Cases[at].SkipKind != report.NotApplicable:
			found.unjudged = true
		}
	}
	found.unjudged = found.unjudged || known.isGlob() && !found.passed && len(m.ids(known)) > 0
	return found
}

func (m matcher) ids(known entry) (ids []string) {
	if !known.isGlob() {
		return []string{known.ID}
	}
	add := func(id string) {
		if fits, _ := path.Match(known.ID, id); fits { // Load has checked the glob
			ids = append(ids, id)
		}
	}
	for _, c := range m.result.Cases {
		add(c.ID)
	}
	for _, id := range m.result.Unselected {
		add(id)
	}
	return ids
}

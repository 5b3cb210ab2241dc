// Package problem groups the failed cases of a run by their likely cause, and ranks
// the groups. It goes by evidence alone: the command, what differed, how the server
// answered, and the requirement. So it serves users' own cases, and results that an
// earlier release has saved.
package problem

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"slices"
)

// Run is the part of a result that the grouping reads.
type Run struct {
	Dialect    string
	Registrars []string
	// OfClient is set where the cases judge a client, not a server.
	OfClient        bool
	Failed, Blocked []Case
	// Logins are the login exchanges of all cases, passed ones included.
	Logins []Exchange
}

// Case is a case that failed or was blocked.
type Case struct {
	ID, Title, Reason string
	Labels            []string
	Requirements      []Requirement
	Findings          []Finding
	Exchanges         []Exchange
}

// Requirement is what a case covers.
type Requirement struct{ ID, Text string }

// Finding is one thing that was not as expected.
type Finding struct {
	Warning                   bool
	Step                      int
	Subject, Expected, Actual string
	// Exchange is zero if the finding has none.
	Exchange Exchange
}

// Exchange is a request and its reply, as a transcript shows them.
type Exchange struct{ Purpose, Request, Reply, Error string }

// Group is the failed cases that seem to have one cause.
type Group struct {
	// IDs name the group's symptoms, the example's first. A symptom has the same id in every run.
	IDs      []string
	Title    string
	Severity Severity
	// Failed and Blocked are places in the lists of the Run.
	Failed, Blocked []int
	// Example is the place of the clearest case, and Finding that of the finding in it, or -1.
	Example, Finding int
	// Cause is the place in the example's transcript of the command whose effect the
	// finding has read back, or -1.
	Cause int
	// WithSymptom divides Failed among the IDs.
	WithSymptom map[string][]int
	kind        kind
	// unseen is set if the example has no exchange: something did not happen, often for another problem.
	unseen bool
}

// Find returns the groups, worst first. Each failed case is in exactly one.
func Find(run Run) []Group {
	r := newReader(run)
	symptoms := make([]*symptom, len(run.Failed))
	for i := range run.Failed {
		symptoms[i] = r.diagnose(&run.Failed[i])
	}
	sets := link(symptoms)
	var groups []Group
	places := map[string]int{}
	for _, members := range sets {
		for _, i := range members {
			for _, key := range symptoms[i].keys {
				places[key] = len(groups)
			}
		}
		groups = append(groups, newGroup(members, symptoms))
	}
	r.addBlocked(groups, places)
	slices.SortStableFunc(groups, func(a, b Group) int {
		return cmp.Or(cmp.Compare(b.Severity, a.Severity), cmp.Compare(a.rank(), b.rank()),
			cmp.Compare(len(b.Failed)+len(b.Blocked), len(a.Failed)+len(a.Blocked)))
	})
	distinguishTitles(groups, run.Failed)
	return groups
}

// rank orders the groups of one severity.
func (g Group) rank() int {
	switch {
	case g.kind == accepted && g.Severity < DataLoss: // it does less harm than a command that does not work
		return connection.rank()
	case g.kind == other && g.unseen:
		return wrongCode.rank()
	}
	return g.kind.rank()
}

// distinguishTitles adds the example to a title that several groups have.
func distinguishTitles(groups []Group, failed []Case) {
	uses := map[string]int{}
	for _, group := range groups {
		uses[group.Title]++
	}
	for i, group := range groups {
		if uses[group.Title] > 1 {
			groups[i].Title += ", in " + failed[group.Example].ID
		}
	}
}

func newGroup(members []int, symptoms []*symptom) Group {
	shared := map[string]int{}
	for _, i := range members {
		shared[symptoms[i].keys[0]]++
	}
	// A rule on every reply has no transcript, and shows only a side effect of the others.
	candidates := slices.DeleteFunc(slices.Clone(members), func(i int) bool { return symptoms[i].ofRule() })
	if len(candidates) == 0 {
		candidates = members
	}
	// The clearest example is the worst, then the most typical, then the one with least to read.
	example := slices.MinFunc(candidates, func(i, j int) int {
		a, b := symptoms[i], symptoms[j]
		return cmp.Or(cmp.Compare(b.severity, a.severity), cmp.Compare(shared[b.keys[0]], shared[a.keys[0]]),
			cmp.Compare(a.kind.rank(), b.kind.rank()), cmp.Compare(a.obscurity(), b.obscurity()))
	})
	lead := symptoms[example]
	group := Group{
		IDs: []string{ID(lead.keys[0])}, Severity: lead.severity, Failed: members,
		Example: example, Finding: lead.finding, Cause: lead.cause, kind: lead.kind,
		unseen: lead.Exchange == Exchange{}, WithSymptom: map[string][]int{},
	}
	var alike []*symptom
	for _, i := range members {
		s := symptoms[i]
		id := ID(s.keys[0])
		if id != group.IDs[0] && group.WithSymptom[id] == nil {
			group.IDs = append(group.IDs, id)
		}
		group.WithSymptom[id] = append(group.WithSymptom[id], i)
		if s.kind == lead.kind {
			alike = append(alike, s)
		}
	}
	group.Title = title(lead, alike)
	return group
}

// ID names a symptom.
func ID(key string) string {
	digest := sha256.Sum256([]byte(key))
	return fmt.Sprintf("p%x", digest[:4])
}

// addBlocked gives each group the cases whose set-up met one of its symptoms.
func (r *reader) addBlocked(groups []Group, places map[string]int) {
	// A shared fixture fails once, and later cases are given only the reason.
	byReason := map[string]int{}
	for i := range r.run.Blocked {
		c := &r.run.Blocked[i]
		place, found := places[r.diagnose(c).keys[0]]
		if found {
			byReason[c.Reason] = place
		}
	}
	for i, c := range r.run.Blocked {
		if place, found := byReason[c.Reason]; found {
			groups[place].Blocked = append(groups[place].Blocked, i)
		}
	}
}

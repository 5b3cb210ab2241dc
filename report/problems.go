package report

import (
	"slices"
	"strings"

	"github.com/eppspec/eppspec/internal/render/term"
	"github.com/eppspec/eppspec/internal/results/problem"
)

// Problem is the failed cases that seem to have one cause.
type Problem struct {
	// ID follows from the symptom, so the problem has it in the next run too.
	ID string `json:"id"`
	// Title says what the server did.
	Title string `json:"title"`
	// Severity is security, data-loss, interoperability or minor.
	Severity string `json:"severity"`
	// Cases are the ids of the failed cases, and Example is the clearest of them.
	Cases   []string `json:"cases"`
	Example string   `json:"example"`
	// Blocked are the ids of the cases whose set-up met the problem.
	Blocked []string `json:"blocked,omitempty"`
	// OtherIDs are those that it can have in a run of other cases.
	OtherIDs []string `json:"other_ids,omitempty"`

	// withSymptom has the cases whose symptom gives each of the other ids.
	withSymptom map[string][]string
}

// Named returns the cases that a name stands for: all of them for the problem's id or
// title, and for one of its other ids only those with that symptom.
func (p Problem) Named(name string) []string {
	if name == p.ID || name == p.Title {
		return p.Cases
	}
	return p.withSymptom[name]
}

// Problems groups the failed cases by their likely cause, worst first. Each is in exactly
// one problem. They are worked out from the cases, so a result of any release has them.
func (r *Result) Problems() []Problem { return analyse(r).records() }

// analysed is a result with its problems, which are found once for all its reports.
type analysed struct {
	*Result
	problems []explainedProblem
}

func analyse(r *Result) analysed { return analysed{r, r.explainProblems()} }

func (a analysed) records() []Problem {
	if a.Kind == KindLoad {
		return nil
	}
	records := []Problem{}
	for _, p := range a.problems {
		records = append(records, p.Problem)
	}
	return records
}

// explainedProblem is a problem with what the reports show of its example.
type explainedProblem struct {
	Problem
	// example has only the finding that shows the problem.
	example Case
	// cause is the command whose effect that finding has read back, if any.
	cause *Exchange
}

func (r *Result) explainProblems() (problems []explainedProblem) {
	if !slices.ContainsFunc(r.Cases, func(c Case) bool { return c.Status == Fail }) {
		return nil
	}
	if r.explored() {
		return r.exploredProblems()
	}
	run, failed, blocked := r.evidence()
	for _, group := range problem.Find(run) {
		p := explainedProblem{example: *failed[group.Example], Problem: Problem{
			ID: group.IDs[0], OtherIDs: group.IDs[1:], Title: group.Title, Severity: group.Severity.String(),
			Example: failed[group.Example].ID, withSymptom: map[string][]string{},
		}}
		for _, id := range p.OtherIDs {
			for _, i := range group.WithSymptom[id] {
				p.withSymptom[id] = append(p.withSymptom[id], failed[i].ID)
			}
		}
		for _, i := range group.Failed {
			p.Cases = append(p.Cases, failed[i].ID)
		}
		for _, i := range group.Blocked {
			p.Blocked = append(p.Blocked, blocked[i].ID)
		}
		if group.Finding >= 0 {
			p.example.Findings = p.example.Findings[group.Finding : group.Finding+1]
		}
		if group.Cause >= 0 {
			p.cause = &p.example.Exchanges[group.Cause]
		}
		problems = append(problems, p)
	}
	return problems
}

// evidence returns what the grouping reads, and the cases that its lists stand for.
func (r *Result) evidence() (run problem.Run, failed, blocked []*Case) {
	run = problem.Run{Dialect: r.Target.Dialect, Registrars: r.Target.Registrars, OfClient: true}
	for i := range r.Cases {
		c := &r.Cases[i]
		run.OfClient = run.OfClient && strings.HasPrefix(c.ID, "client.")
		switch {
		case c.Status == Fail:
			run.Failed, failed = append(run.Failed, c.evidence()), append(failed, c)
		case c.Status == Blocked && !c.Fault:
			run.Blocked, blocked = append(run.Blocked, c.evidence()), append(blocked, c)
		}
		for _, exchange := range c.Exchanges {
			if strings.Contains(exchange.Request, "login>") {
				run.Logins = append(run.Logins, exchange.evidence())
			}
		}
	}
	return run, failed, blocked
}

func (c *Case) evidence() problem.Case {
	read := problem.Case{ID: c.ID, Title: c.Title, Reason: c.Reason, Labels: c.Labels}
	for _, requirement := range c.Requirements {
		read.Requirements = append(read.Requirements, problem.Requirement{ID: requirement.ID, Text: requirement.Text})
	}
	for _, f := range c.Findings {
		finding := problem.Finding{Warning: f.Warning, Step: f.Step, Subject: f.Subject, Expected: f.Expected, Actual: f.Actual}
		if f.Exchange != nil {
			finding.Exchange = f.Exchange.evidence()
		}
		read.Findings = append(read.Findings, finding)
	}
	for _, exchange := range c.Exchanges {
		read.Exchanges = append(read.Exchanges, exchange.evidence())
	}
	return read
}

func (e Exchange) evidence() problem.Exchange {
	return problem.Exchange{Purpose: e.Purpose, Request: e.Request, Reply: e.Reply, Error: e.Error}
}

// others are the failed cases beside the example.
func (p Problem) others() []string {
	return slices.DeleteFunc(slices.Clone(p.Cases), func(id string) bool { return id == p.Example })
}

// size says how many cases the problem has failed and blocked.
func (p Problem) size() string {
	size := term.Count(len(p.Cases), "case")
	if len(p.Blocked) > 0 {
		size += ", " + term.Whole(len(p.Blocked)) + " blocked"
	}
	return size
}

// otherCauses is causes, without the cases that a problem has blocked.
func (a analysed) otherCauses(of ...Status) []cause {
	blocked := map[string]bool{}
	for _, p := range a.problems {
		for _, id := range p.Blocked {
			blocked[id] = true
		}
	}
	return causes(slices.DeleteFunc(slices.Clone(a.Cases), func(c Case) bool { return blocked[c.ID] }), of...)
}

// problemOf returns the problem of each failed case, by the case's id.
func (a analysed) problemOf() map[string]*Problem {
	of := map[string]*Problem{}
	for i := range a.problems {
		for _, id := range a.problems[i].Cases {
			of[id] = &a.problems[i].Problem
		}
	}
	return of
}

// problemTotals is "3 problems: 1 security, 2 minor".
func problemTotals(problems []explainedProblem) string {
	var parts []string
	counts := map[string]int{}
	for _, p := range problems {
		counts[p.Severity]++
	}
	for severity := problem.Security; severity >= problem.Minor; severity-- {
		if count := counts[severity.String()]; count > 0 {
			parts = append(parts, term.Whole(count)+" "+severity.String())
		}
	}
	return term.Count(len(problems), "problem") + ": " + strings.Join(parts, ", ")
}

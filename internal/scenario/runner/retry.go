package runner

import (
	"slices"

	"github.com/eppspec/eppspec/internal/epp"
	"github.com/eppspec/eppspec/report"
)

// A failure counts when it is confirmed: the case is played again, on a new session
// with new fixtures, once a control command has shown that the server answers normally.

// cause is why an attempt needs confirming.
type cause string

const (
	// wrongAnswer is a reply that says something wrong. It fails a case even if it is given once.
	wrongAnswer cause = "wrong-answer"
	// refusal is one that may be a throttle or passing trouble, or one in the set-up.
	refusal cause = "refusal"
	// staleRead is a wrong reply to a read, on a server whose reads lag.
	staleRead      cause = "stale-read"
	lostConnection cause = "lost-connection"
	timeout        cause = "timeout"
)

// disturbance is something outside the case that has made an attempt void.
type disturbance string

const (
	throttled    disturbance = "throttled"
	readLag      disturbance = "read-lag"
	sessionLimit disturbance = "session-limit"
	anotherRun   disturbance = "another-run"
	usedObject   disturbance = "used-object"
)

// symptom is how an attempt went wrong. It is zero for one that needs no confirming.
type symptom struct {
	cause cause
	// command is as policy.extensions names it, and code the reply's.
	command string
	code    epp.Code
}

// attempt is what came of playing a case once.
type attempt struct {
	status report.Status
	symptom
	stage       int
	disturbance disturbance
	// unmade is set if the target's limits, or an interrupt, ended it.
	unmade bool
	// serverDown is set if the control that followed it got no normal answer.
	serverDown bool
	// crowded is set if other cases may have been played meanwhile.
	crowded  bool
	commands int
}

// runFacts are what the options and the earlier cases say about a further attempt.
type runFacts struct {
	retriesOff bool
	// costly is set for a case that spends failed logins, mail or prepared objects.
	costly bool
	// racy is set for a case that pipelines commands, which a server may get right by chance.
	racy bool
	// overBudget is set once replays have sent their share of the run's commands.
	overBudget bool
	// confirmed counts the earlier cases in which the latest attempt's symptom was confirmed.
	confirmed int
	// unsteady is set once the server has throttled, or something has not repeated.
	unsteady bool
}

// decision is what to do after an attempt.
type decision struct {
	// alone is set if no other case may be played during the further attempt.
	again, alone bool
	// verdict is the index of the attempt that stands.
	verdict int
	// intermittent is set if the attempts differ, and no failure among them was confirmed.
	intermittent bool
	// undecided is set if no attempt could be trusted, so that the case is blocked.
	undecided bool
}

const (
	mostAttempts = 8
	// knownAfter is how often a symptom is confirmed before it is believed at once.
	knownAfter = 2
)

// decide is the one rule on whether a failure counts.
func decide(attempts []attempt, facts runFacts) decision {
	index := len(attempts) - 1
	last := attempts[index]
	wrong := slices.IndexFunc(attempts, func(a attempt) bool { return a.cause == wrongAnswer && a.disturbance == "" })
	standing := decision{verdict: index}
	if wrong >= 0 {
		standing.verdict = wrong
	}
	switch {
	case facts.retriesOff:
		return standing
	case last.serverDown:
		standing.undecided = wrong < 0 && last.cause == refusal
		return standing
	case last.unmade && last.disturbance == "":
		// An attempt that could not be made excuses no refusal, and confirms no lost connection.
		if first := attempts[0]; wrong < 0 && first.cause == refusal && first.disturbance == "" && !facts.unsteady {
			standing.verdict = 0
		}
		return standing
	case last.disturbance == "" && last.cause == "":
		standing.intermittent = slices.ContainsFunc(attempts, func(a attempt) bool { return a.status != last.status })
		return standing
	case last.disturbance == "" && confirmed(attempts, facts):
		if mayBeContention(last, facts) {
			return decision{again: true, alone: true}
		}
		return standing
	case len(attempts) >= mostAttempts:
		standing.undecided = wrong < 0
		return standing
	}
	return decision{again: true}
}

// mayBeContention reports whether the other cases' commands could explain a symptom. A
// database refuses or holds up one of two that need the same rows, and may do so twice running.
func mayBeContention(a attempt, facts runFacts) bool {
	known := facts.confirmed >= knownAfter && !facts.unsteady
	return a.crowded && a.cause != wrongAnswer && !known && !facts.costly
}

// confirmed reports whether the latest attempt's symptom can be believed.
func confirmed(attempts []attempt, facts runFacts) bool {
	last, repeats := attempts[len(attempts)-1], 0
	for _, a := range attempts {
		alike := a.symptom == last.symptom && a.stage == last.stage || a.cause == wrongAnswer && last.cause == wrongAnswer
		if alike && a.disturbance == "" {
			repeats++
		}
	}
	switch {
	case last.cause == wrongAnswer:
		// It fails either way; a second attempt only tells whether it is intermittent.
		return repeats >= 2 && !facts.racy || repeats >= 6 || facts.costly || facts.overBudget
	case last.cause == lostConnection && facts.unsteady:
		// Among thousands of commands, chance cuts the same one twice.
		return repeats >= 4
	case last.cause == staleRead || !facts.unsteady:
		return repeats >= 2 || facts.confirmed >= knownAfter || facts.confirmed > 0 && facts.overBudget
	}
	return repeats >= 2
}

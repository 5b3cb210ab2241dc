package runner

import (
	"slices"
	"testing"

	"github.com/eppspec/eppspec/report"
)

func TestDecide(t *testing.T) {
	failing := func(why cause, stage int) attempt {
		return attempt{status: report.Fail, symptom: symptom{cause: why}, stage: stage}
	}
	void := func(a attempt, why disturbance) attempt { a.disturbance = why; return a }
	down := func(a attempt) attempt { a.serverDown = true; return a }
	crowded := func(a attempt) attempt { a.crowded = true; return a }
	var (
		pass, wrong   = attempt{status: report.Pass}, failing(wrongAnswer, 1)
		lost, refused = failing(lostConnection, 1), failing(refusal, 1)
		stale         = failing(staleRead, 1)
		blocked       = attempt{status: report.Blocked, symptom: symptom{cause: refusal}}
		unmade        = attempt{status: report.Skip, unmade: true}
		again, steady = decision{again: true}, runFacts{}
		unsteady      = runFacts{unsteady: true}
	)
	for name, tt := range map[string]struct {
		attempts []attempt
		facts    runFacts
		want     decision
	}{
		"a pass stands":                        {[]attempt{pass}, steady, decision{}},
		"a failure is played again":            {[]attempt{wrong}, steady, again},
		"so is a blocked case":                 {[]attempt{blocked}, steady, again},
		"so is a pass under a throttle":        {[]attempt{void(pass, throttled)}, steady, again},
		"unless retries are off":               {[]attempt{lost}, runFacts{retriesOff: true}, decision{}},
		"what repeats is a failure":            {[]attempt{refused, refused}, steady, decision{verdict: 1}},
		"two wrong answers need not be alike":  {[]attempt{wrong, failing(wrongAnswer, 2)}, steady, decision{}},
		"a wrong answer given once fails":      {[]attempt{wrong, pass}, steady, decision{intermittent: true}},
		"even after a lost connection":         {[]attempt{lost, wrong, pass}, steady, decision{verdict: 1, intermittent: true}},
		"a connection lost once does not":      {[]attempt{lost, pass}, steady, decision{verdict: 1, intermittent: true}},
		"nor does a refusal":                   {[]attempt{refused, pass}, steady, decision{verdict: 1, intermittent: true}},
		"nor a stale read":                     {[]attempt{stale, pass}, steady, decision{verdict: 1, intermittent: true}},
		"nor a wrong answer under a throttle":  {[]attempt{void(wrong, throttled), pass}, steady, decision{verdict: 1, intermittent: true}},
		"a void attempt confirms nothing":      {[]attempt{void(refused, throttled), refused}, steady, again},
		"nor does one cut at another step":     {[]attempt{lost, failing(lostConnection, 2)}, steady, again},
		"a bad link can cut one step twice":    {[]attempt{lost, lost, lost}, unsteady, again},
		"but not every time":                   {[]attempt{lost, lost, lost, lost}, unsteady, decision{verdict: 3}},
		"a pipeline may go wrong by chance":    {[]attempt{wrong, wrong}, runFacts{racy: true}, again},
		"a wrong answer is not worth a mail":   {[]attempt{wrong}, runFacts{costly: true}, decision{}},
		"or a doubled bill":                    {[]attempt{wrong}, runFacts{overBudget: true}, decision{}},
		"a new refusal always is":              {[]attempt{refused}, runFacts{overBudget: true}, again},
		"a known symptom is believed":          {[]attempt{refused}, runFacts{confirmed: knownAfter}, decision{}},
		"but not from a server that throttles": {[]attempt{refused}, runFacts{confirmed: knownAfter, unsteady: true}, again},
		"a limit excuses no refusal":           {[]attempt{refused, unmade}, steady, decision{}},
		"and no wrong answer":                  {[]attempt{wrong, unmade}, unsteady, decision{}},
		"and confirms no lost connection":      {[]attempt{lost, unmade}, steady, decision{verdict: 1}},
		"a command that ends the server fails": {[]attempt{down(lost)}, steady, decision{}},
		"a server that refuses all blocks":     {[]attempt{down(refused)}, steady, decision{undecided: true}},
		"other cases may be the cause":         {[]attempt{crowded(refused), crowded(refused)}, steady, decision{again: true, alone: true}},
		"until it repeats without them":        {[]attempt{crowded(refused), crowded(refused), refused}, steady, decision{verdict: 2}},
		"but not of a wrong answer":            {[]attempt{crowded(wrong), crowded(wrong)}, steady, decision{}},
		"attempts are bounded": {
			slices.Repeat([]attempt{void(refused, throttled)}, mostAttempts), steady, decision{verdict: mostAttempts - 1, undecided: true},
		},
	} {
		if got := decide(tt.attempts, tt.facts); got != tt.want {
			t.Errorf("%s: got %+v, want %+v", name, got, tt.want)
		}
	}
}

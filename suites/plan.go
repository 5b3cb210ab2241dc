package suites

import (
	"io"
	"time"

	"github.com/eppspec/eppspec/internal/render/term"
)

// assumedRoundTrip stands in for what a plan cannot measure.
const assumedRoundTrip = 80 * time.Millisecond

// WritePlan says what Run would send to a server that offers every service and passes
// every case, and how long that takes. It opens no connection.
func (s *Suite) WritePlan(w io.Writer) error {
	playable := s.runner.Playable(s.cases)
	cost, limits := s.library.TotalCost(playable, s.target), s.target.Limits
	// About every other refusal is followed by a hello or a check, to see that the server still answers.
	cost.Commands += cost.Refusals / 2
	var text term.Text
	text.Linef(term.Plain, "Dry run for %s; nothing was sent.", s.target.URL)
	text.Linef(term.Plain, "%s to run; the target rules out %s more.",
		term.Count(len(playable), "case"), term.Whole(len(s.cases)-len(playable)))
	text.Linef(term.Plain, "About %s, with %s, %s and %s.", term.Count(cost.Commands, "command"),
		term.Count(cost.Writes, "write"), term.Count(cost.Creates, "create"), term.Count(cost.Refusals, "refusal"))
	parallel := max(s.runner.Options.Parallel, 1)
	unlimited := (time.Duration(cost.Commands)*assumedRoundTrip + cost.Pauses) / time.Duration(parallel)
	for _, c := range playable {
		unlimited = max(unlimited, time.Duration(c.Cost.Commands)*assumedRoundTrip+c.Cost.Pauses)
	}
	var limited time.Duration
	if limits.Rate > 0 {
		limited = time.Duration(cost.Commands)*limits.Rate.Interval() + cost.Pauses/time.Duration(parallel)
		text.Linef(term.Plain, "About %s at limits.rate, %s commands a second.", roughly(limited), term.Figure(float64(limits.Rate)))
	}
	if limited < unlimited {
		text.Linef(term.Plain, "About %s if a command takes %s, with %s at once.",
			roughly(unlimited), term.Micros(assumedRoundTrip.Microseconds()), term.Count(parallel, "case"))
	}
	warnOfLimit(&text, "creates", limits.Creates, cost.Creates)
	warnOfLimit(&text, "writes", limits.Writes, cost.Writes)
	warnOfLimit(&text, "refusals", limits.Refusals, cost.Refusals)
	text.Linef(term.Plain, "A server that offers fewer services gets less. A case that fails is played again.")
	return text.Print(w)
}

func warnOfLimit(text *term.Text, key string, limit, needed int) {
	if limit > 0 && needed > limit {
		text.Linef(term.Plain, "That is more than limits.%s, %s for each registrar, so some cases may be skipped.", key, term.Whole(limit))
	}
}

// roughly writes an estimated time: 40 s, 12 min or 2 h 5 min.
func roughly(d time.Duration) string {
	switch minutes := int(d.Round(time.Minute).Minutes()); {
	case d < 100*time.Second:
		return term.Whole(max(int(d.Round(time.Second).Seconds()), 1)) + " s"
	case minutes < 100:
		return term.Whole(minutes) + " min"
	default:
		return term.Whole(minutes/60) + " h " + term.Whole(minutes%60) + " min"
	}
}

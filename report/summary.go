package report

import (
	"io"
	"strings"

	"github.com/eppspec/eppspec/internal/console"
)

// Bounds on a summary; the saved reports hold the rest.
const (
	failuresWithFrames = 5
	namesInAList       = 3
)

// WriteSummary writes the result for a terminal or a log, with the verdict last.
func WriteSummary(w io.Writer, result *Result, colour bool) error {
	text := &console.Text{Colour: colour}
	text.Linef(console.Strong, "%s: %s", result.title(), result.subject())
	if result.Kind == KindLoad {
		result.summarizeLoad(text)
	} else {
		result.summarizeCases(text)
	}
	text.Gap()
	for _, note := range result.Notes {
		text.Taggedf(console.Caution, "NOTE", "%s", clip(note))
	}
	result.summarizeLeftovers(text)
	text.Gap()
	if result.Usage != (Usage{}) {
		text.Linef(console.Faint, "Used %s in %s.", result.Usage.describe(), console.Micros(result.Finished.Sub(result.Started).Microseconds()))
	}
	verdict := result.headline()
	if verdict.Partial != "" {
		text.Linef(console.Caution, "%s", clip(verdict.Partial))
	}
	text.Taggedf(verdict.Tone, verdict.Word, " %s", verdict.Detail)
	return text.Print(w)
}

var statusTones = map[Status]console.Tone{
	Pass: console.Good, Fail: console.Bad, Warn: console.Caution, Known: console.Caution, Blocked: console.Caution, Skip: console.Faint,
}

func (r *Result) summarizeCases(text *console.Text) {
	text.Table(r.specTable())
	for i, c := range withStatus(r.Cases, Fail) {
		limit := terminalDetail
		limit.frames = i < failuresWithFrames
		text.Taggedf(console.Bad, "FAIL", "%s: %s", c.ID, c.Title)
		r.describeCase(text, c, limit)
		text.Gap()
	}
	for _, c := range withStatus(r.Cases, Warn) {
		text.Taggedf(console.Caution, "WARN", "%s: %s", c.ID, c.gist())
	}
	text.Gap()
	for _, cause := range causes(r.Cases, Known, Blocked, Skip) {
		text.Taggedf(statusTones[cause.Status], strings.ToUpper(string(cause.Status)), "%s: %s", console.Count(len(cause.Cases), "case"), clip(cause.Reason))
		first := cause.Cases[0]
		if !cause.RuledOut() {
			text.Linef(console.Faint, "  %s", console.Some(cause.IDs(), namesInAList))
		}
		if cause.Status == Blocked && len(first.Findings) > 0 {
			text.Linef(console.Plain, "  first: %s", first.gist())
		}
		if cause.Advice != "" {
			text.Linef(console.Plain, "  advice: %s", cause.Advice)
		}
	}
}

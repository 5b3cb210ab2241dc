package report

import (
	"fmt"
	"strings"

	"github.com/eppspec/eppspec/internal/render/term"
)

// summaryLines is two screens.
const summaryLines = 80

// fewestFrameLines is what a frame is cut to, if there is no room for more.
const fewestFrameLines = 10

var (
	statusTones = map[Status]term.Tone{
		Pass: term.Good, Fail: term.Bad, Warn: term.Caution, Known: term.Caution, Blocked: term.Caution, Skip: term.Faint,
	}
	severityTones = map[string]term.Tone{
		"security": term.Bad, "data-loss": term.Bad, "interoperability": term.Caution, "minor": term.Strong,
	}
)

// caseSummary is what a terminal can show of the cases.
type caseSummary struct {
	analysed
	table    term.Table
	warnings []Case
	// causes are those of the known failures, and of blocked cases that no problem explains.
	causes, skips []cause
}

// extent says how much of each part a summary shows. Of the problems that are listed,
// the first have an example, and the first of those their frames.
type extent struct {
	listed, examples, framed int
	causes, warnings, tables int
	frameLines               int
}

func (r *Result) newCaseSummary() caseSummary {
	a := analyse(r)
	return caseSummary{a, r.specTable(), withStatus(r.Cases, Warn), a.otherCauses(Blocked, Known), causes(r.Cases, Skip)}
}

func lineCount(write func(*term.Text)) int {
	var text term.Text
	write(&text)
	return strings.Count(text.String(), "\n")
}

// writeBrief fills a number of lines with what matters most.
func (s caseSummary) writeBrief(text *term.Text, lines int) {
	// The heading and the gaps beside this part take three.
	lines -= 3
	shown := extent{listed: min(len(s.problems), 10), causes: min(len(s.causes), 2), frameLines: fewestFrameLines}
	grow := func(count *int, most int) {
		for *count < most {
			*count++
			if lineCount(func(t *term.Text) { s.write(t, shown) }) > lines {
				*count--
				return
			}
		}
	}
	grow(&shown.listed, len(s.problems))
	grow(&shown.causes, len(s.causes))
	grow(&shown.examples, shown.listed)
	grow(&shown.framed, shown.examples)
	grow(&shown.frameLines, terminalDetail.lines)
	grow(&shown.warnings, min(len(s.warnings), 10))
	grow(&shown.tables, 1)
	s.write(text, shown)
}

func (s caseSummary) write(text *term.Text, shown extent) {
	if shown.tables > 0 {
		text.Table(s.table)
	}
	s.writeProblems(text, shown)
	text.Gap()
	s.writeWarnings(text, shown.warnings)
	writeCauses(text, s.causes, shown.causes)
	s.writeSkipLine(text)
}

func (s caseSummary) writeAll(text *term.Text) {
	text.Table(s.table)
	count := len(s.problems)
	s.writeProblems(text, extent{listed: count, examples: count, framed: count, frameLines: terminalDetail.lines})
	text.Gap()
	problems := s.problemOf()
	for _, c := range withStatus(s.Cases, Fail) {
		if p := problems[c.ID]; p.Example != c.ID || len(c.Findings) > 1 {
			text.Taggedf(term.Bad, "FAIL", "%s: %s", c.ID, c.Title)
			writeField(text, term.Faint, "problem", p.Title)
			s.describeCase(text, c, detail{findings: terminalDetail.findings, lines: terminalDetail.lines, width: terminalDetail.width})
			text.Gap()
		}
	}
	s.writeWarnings(text, len(s.warnings))
	text.Gap()
	all := causes(s.Cases, Known, Blocked, Skip)
	writeCauses(text, all, len(all))
}

func (s caseSummary) writeProblems(text *term.Text, shown extent) {
	if len(s.problems) == 0 {
		return
	}
	text.Gap()
	text.Linef(term.Strong, "%s", problemTotals(s.problems))
	for i, p := range s.problems[:shown.listed] {
		tag := fmt.Sprintf("%2d. %s", i+1, p.Severity)
		if i >= shown.examples {
			text.Taggedf(severityTones[p.Severity], tag, " %s (%s: %s; %s)", p.Title, p.size(), term.Clip(p.Example, 80), p.ID)
			continue
		}
		limit := detail{findings: 1, gist: true, frames: i < shown.framed, lines: shown.frameLines, width: terminalDetail.width}
		text.Gap()
		text.Taggedf(severityTones[p.Severity], tag, " %s (%s; %s)", p.Title, p.size(), p.ID)
		s.describeProblem(text, p, limit)
		text.Gap()
	}
	if hidden := len(s.problems) - shown.listed; hidden > 0 {
		text.Linef(term.Faint, "… and %s more", term.Count(hidden, "problem"))
	}
	if shown.examples == len(s.problems) {
		return
	}
	advice := "--verbose and report.html have an example of each."
	if s.problems[0].example.isScenario() {
		advice += " To repeat one: " + s.rerun(Case{ID: "CASE"})
	}
	text.Linef(term.Faint, "%s", advice)
}

// describeProblem writes the example, and names the other cases.
func (r *Result) describeProblem(text *term.Text, p explainedProblem, limit detail) {
	text.Taggedf(term.Bad, "FAIL", "%s: %s", p.Example, p.example.Title)
	r.describeExample(text, p.example, p.cause, limit)
	writeField(text, term.Faint, "also", term.Some(p.others(), namesInAList))
	writeField(text, term.Faint, "blocks", term.Some(p.Blocked, namesInAList))
}

func (s caseSummary) writeWarnings(text *term.Text, count int) {
	for _, c := range s.warnings[:count] {
		text.Taggedf(term.Caution, "WARN", "%s: %s", c.ID, c.oneLine())
	}
	if rest := s.warnings[count:]; len(rest) > 0 {
		text.Taggedf(term.Caution, "WARN", "%s: %s", term.Count(len(rest), "case"), term.Some(cause{Cases: rest}.IDs(), namesInAList))
	}
}

func writeCauses(text *term.Text, causes []cause, count int) {
	for _, cause := range causes[:count] {
		text.Taggedf(statusTones[cause.Status], strings.ToUpper(string(cause.Status)), "%s: %s",
			term.Count(len(cause.Cases), "case"), clip(cause.Reason))
		first := cause.Cases[0]
		if !cause.RuledOut() {
			text.Linef(term.Faint, "  %s", term.Some(cause.IDs(), namesInAList))
		}
		if cause.Status == Blocked && len(first.Findings) > 0 {
			text.Linef(term.Plain, "  first: %s", first.oneLine())
		}
		if cause.Advice != "" {
			text.Linef(term.Plain, "  advice: %s", cause.Advice)
		}
	}
	if hidden := len(causes) - count; hidden > 0 {
		text.Linef(term.Faint, "… and %s more for blocked and known cases; --verbose has them", term.Count(hidden, "reason"))
	}
}

// writeSkipLine gives the commonest reason that the user can do something about.
func (s caseSummary) writeSkipLine(text *term.Text) {
	if len(s.skips) == 0 {
		return
	}
	total := 0
	for _, skip := range s.skips {
		total += len(skip.Cases)
	}
	first := s.skips[0]
	line := term.Clip(first.Reason, 200)
	if first.Advice != "" {
		line += " (advice: " + term.Clip(first.Advice, 200) + ")"
	}
	if len(s.skips) == 1 {
		text.Taggedf(term.Faint, "SKIP", "%s: %s", term.Count(total, "case"), line)
		return
	}
	text.Taggedf(term.Faint, "SKIP", "%s, %s of them for this reason: %s. --verbose has the other reasons.",
		term.Count(total, "case"), term.Whole(len(first.Cases)), line)
}

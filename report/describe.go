package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/eppspec/eppspec/internal/render/term"
)

// detail bounds the description of a case, since a server chooses how much it sends.
type detail struct {
	findings int
	// Without frames, gist shows the command at fault in one line.
	frames, gist bool
	// lines and width bound a frame; 0 shows all of it.
	lines, width int
	// focus is a value whose line is kept when a frame is cut.
	focus string
}

var (
	terminalDetail = detail{findings: 5, frames: true, lines: 40, width: 240}
	fileDetail     = detail{findings: 20, frames: true, lines: 200, width: 1000}
)

// valueWidth bounds a value or a message wherever it stands outside a frame.
const valueWidth = 600

func clip(value string) string { return term.Clip(value, valueWidth) }

// describeCase writes what is needed to understand a case and to run it again.
func (r *Result) describeCase(text *term.Text, c Case, limit detail) {
	r.describeExample(text, c, nil, limit)
}

func writeField(text *term.Text, tone term.Tone, name, value string) {
	if value != "" {
		text.Taggedf(tone, fmt.Sprintf("  %-9s", name), "%s", clip(value))
	}
}

// describeExample is describeCase with the command whose effect the findings have read back.
func (r *Result) describeExample(text *term.Text, c Case, cause *Exchange, limit detail) {
	field := func(tone term.Tone, name, value string) { writeField(text, tone, name, value) }
	for _, requirement := range strongestFirst(c.Requirements) {
		field(term.Faint, "rule", fmt.Sprintf("%s (%s): %s", requirement.place(), requirement.Force(), requirement.Text))
	}
	field(term.Faint, "scenario", c.Source)
	field(term.Faint, "reason", c.Reason)
	field(term.Faint, "advice", c.Advice)
	field(term.Faint, "attempts", c.attemptsLine())
	findings := failuresFirst(c.Findings)
	shown := findings[:min(len(findings), limit.findings)]
	if c.explored() {
		shown = findings
	}
	for i, finding := range shown {
		if finding.Story != "" {
			describeStory(text, finding)
			continue
		}
		field(term.Faint, finding.kind(), finding.heading())
		field(term.Good, "expected", cmp.Or(finding.Expected, "(nothing)"))
		field(term.Bad, "actual", cmp.Or(finding.Actual, "(nothing)"))
		field(term.Faint, "note", finding.Note)
		if (limit.frames || c.drewElsewhere(finding)) && endsExchange(shown, i) {
			limit.focus = strings.Trim(finding.Actual, `"`)
			if cause != nil {
				describeExchange(text, "    ", cause.asCause(), limit)
			}
			describeExchange(text, "    ", *finding.Exchange, limit)
		} else if limit.gist {
			field(term.Faint, "sent", term.Clip(cmp.Or(cause, finding.Exchange).gist(), limit.width))
		}
	}
	if hidden := len(findings) - len(shown); hidden > 0 {
		text.Linef(term.Faint, "  … and %s more", term.Count(hidden, "finding"))
	}
	if command := r.rerun(c); command != "" {
		text.Taggedf(term.Faint, "  rerun    ", "%s", command)
	}
}

// drewElsewhere reports whether a finding's exchange is another case's, as the examples of a
// rule on every reply are. Nothing but the finding would lead the reader to it.
func (c Case) drewElsewhere(f Finding) bool {
	return f.Exchange != nil && f.Step == 0 && len(c.Exchanges) > 0 && !slices.Contains(c.Exchanges, *f.Exchange)
}

func strongestFirst(requirements []Requirement) []Requirement {
	strength := func(q Requirement) int { return slices.Index([]string{"MAY", "SHOULD", "MUST"}, q.Level) }
	return slices.SortedStableFunc(slices.Values(requirements), func(a, b Requirement) int { return strength(b) - strength(a) })
}

func failuresFirst(findings []Finding) []Finding {
	isWarning := func(f Finding) bool { return f.Warning }
	isFailure := func(f Finding) bool { return !f.Warning }
	return append(slices.DeleteFunc(slices.Clone(findings), isWarning), slices.DeleteFunc(slices.Clone(findings), isFailure)...)
}

// endsExchange reports whether a finding is the last in a row about its exchange,
// which is then shown once for them all.
func endsExchange(findings []Finding, i int) bool {
	exchange := findings[i].Exchange
	return exchange != nil && (i+1 == len(findings) || findings[i+1].Exchange == nil || *findings[i+1].Exchange != *exchange)
}

func (f Finding) kind() string {
	if f.Warning {
		return "warning"
	}
	return "finding"
}

func (f Finding) heading() string {
	heading := f.Subject
	if f.Step > 0 {
		heading = fmt.Sprintf("step %d, %s", f.Step, heading)
	}
	if f.Source != "" {
		heading += " (" + f.Source + ")"
	}
	return heading
}

// oneLine is the one line that says what went wrong in a case.
func (c Case) oneLine() string {
	if len(c.Findings) == 0 {
		return clip(cmp.Or(c.Reason, c.Title))
	}
	first := failuresFirst(c.Findings)[0]
	oneLine := fmt.Sprintf("%s: expected %s, got %s", term.Clip(first.Subject, 200),
		term.Clip(cmp.Or(first.Expected, "nothing"), 200), term.Clip(cmp.Or(first.Actual, "nothing"), 200))
	if first.Note != "" {
		oneLine += " (" + term.Clip(first.Note, 200) + ")"
	}
	return oneLine
}

// rerun is the command that runs just one case again.
func (r *Result) rerun(c Case) string {
	if c.explored() {
		return r.exploreAgain()
	}
	if r.Client != nil {
		return r.rerunClient(c)
	}
	if !c.isScenario() {
		return ""
	}
	words := []string{"eppspec", "run", "--target", cmp.Or(r.Target.File, "target.yaml")}
	for _, flag := range []string{"url", "scenarios"} {
		// A flag that was repeated has a line for each value.
		for value := range strings.FieldsFuncSeq(r.Settings[flag], func(r rune) bool { return r == '\n' }) {
			words = append(words, "--"+flag, value)
		}
	}
	return term.Command(append(words, "--only", c.ID)...)
}

// isScenario reports whether "eppspec run" can play the case. It cannot play the
// explorer's invariants, nor the demands on a client.
func (c Case) isScenario() bool {
	return !strings.HasPrefix(c.ID, "explore.") && !strings.HasPrefix(c.ID, "client.")
}

func (u Usage) describe() string {
	commands := term.Count(u.Commands, "command")
	if u.Writes+u.Refusals > 0 {
		commands += fmt.Sprintf(" (%s, %s)", term.Count(u.Writes, "write"), term.Count(u.Refusals, "refusal"))
	}
	return fmt.Sprintf("%s, %s, %s, %s", commands, term.Count(u.Creates, "create"),
		term.Count(u.Logins, "login"), term.Count(u.Connections, "connection"))
}

// subject names what was tested.
func (r *Result) subject() string {
	subject := r.Target.URL
	if r.Server.ServerID != "" {
		subject = term.Clip(r.Server.ServerID, 80) + " at " + subject
	}
	if r.Client != nil {
		subject = term.Clip(r.Client.Registrar, 80) + ", checklist " + term.Clip(r.Client.Checklist, 80) + ", on " + subject
	}
	if r.Target.Dialect != "" {
		subject += " (" + r.Target.Dialect + ")"
	}
	if r.Label != "" {
		subject = term.Clip(r.Label, 200) + ": " + subject
	}
	return subject
}

func (r *Result) title() string {
	if r.Kind == KindLoad {
		return "EPP load test"
	}
	if r.explored() {
		return "EPP exploration"
	}
	if r.Client != nil {
		return "EPP client test"
	}
	return "EPP conformance"
}

package report

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/eppspec/eppspec/internal/console"
	"github.com/eppspec/eppspec/internal/measure"
)

// titledTable is a part of a load's report, the same in every format.
type titledTable struct {
	Title, Lede string
	Table       console.Table
}

const errorGroupsListed = 15

func (r *Result) summarizeLoad(text *console.Text) {
	text.Linef(console.Plain, "%s", r.Workload.describe())
	for _, part := range r.loadTables() {
		text.Gap()
		text.Linef(console.Strong, "%s", part.Title)
		text.Rows(part.Table)
	}
	text.Gap()
	if group := r.firstWrong(); group != nil {
		text.Taggedf(console.Bad, "WRONG", "%s: %s", group.Command, clip(group.Cause+": "+group.Detail))
		describeExchange(text, "  ", *group.Example, terminalDetail)
		text.Gap()
	}
	for _, line := range r.loadFindings() {
		text.Linef(console.Plain, "%s", line)
	}
	for _, warning := range r.Generator.Warnings {
		text.Taggedf(console.Caution, "WARN", "%s", warning)
	}
	for _, caveat := range r.Caveats {
		text.Taggedf(console.Faint, "NOTE", "%s", caveat)
	}
	for _, failure := range r.failuresInVerdict() {
		text.Taggedf(console.Bad, "FAIL", "%s", failure)
	}
}

func (l *Load) firstWrong() *ErrorGroup {
	for _, group := range l.Errors {
		if group.Kind == Wrong && group.Example != nil {
			return &group
		}
	}
	return nil
}

func (r *Result) failuresInVerdict() []string {
	if r.Verdict() != Failed {
		return nil
	}
	return r.Failures()
}

func (r *Result) loadTotals() string {
	total := r.Total()
	totals := fmt.Sprintf("%s in %s, %s", console.Count(total.Count, "command"), console.Micros(r.DurationUS), console.Count(total.Errors, "error"))
	if r.Capacity != nil {
		totals = "capacity " + perSecond(r.Capacity.Rate) + "; " + totals
	}
	return totals
}

func perSecond(rate float64) string { return console.Figure(rate) + "/s" }

func (w Workload) describe() string {
	pace := map[string]string{
		"closed":   "as fast as answered",
		"constant": "at " + perSecond(w.Rate),
		"poisson":  "at " + perSecond(w.Rate) + " with Poisson arrivals",
		"ramp":     "ramping from " + perSecond(w.Rate) + " to " + perSecond(w.EndRate),
		"step":     fmt.Sprintf("in %d steps from %s to %s", w.Steps, perSecond(w.Rate), perSecond(w.EndRate)),
		"capacity": "in a capacity search",
		"race":     "racing to create one name",
	}[w.Shape]
	parts := []string{strings.TrimSpace(console.Count(w.Sessions, "session") + " " + pace)}
	if w.Pipeline > 1 {
		parts = append(parts, fmt.Sprintf("%d commands in flight on each", w.Pipeline))
	}
	if w.WarmupUS > 0 {
		parts = append(parts, console.Micros(w.WarmupUS)+" of warm-up")
	}
	var mix []string
	for _, name := range slices.Sorted(maps.Keys(w.Mix)) {
		mix = append(mix, fmt.Sprintf("%s=%d", name, w.Mix[name]))
	}
	if len(mix) > 0 {
		parts = append(parts, "mix "+strings.Join(mix, ","))
	}
	return strings.Join(parts, ", ")
}

func (r *Result) loadTables() []titledTable {
	l := &r.Load
	tables := []titledTable{
		{"Thresholds", "", l.thresholdTable()},
		{"Latency", "From when each command was due, so time spent waiting for a session counts. Rate is successes a second.", l.latencyTable()},
		{"Service time", "From when each command was sent. Where it is far below the latency, commands were queueing.", l.serviceTable()},
		r.shardTable(),
		{"Errors", "", l.errorTable()},
		{"Capacity search", "Each rate that was tried. The other figures describe the best step.", l.capacityTable()},
		{"Race winners", "", l.raceTable()},
		{"Sessions and generator", "Generator lag is how late a command was sent though a session was free.", l.timingTable()},
	}
	return slices.DeleteFunc(tables, func(part titledTable) bool { return len(part.Table.Rows) == 0 })
}

var percentileNames = []string{"p50", "p90", "p99", "p99.9", "max"}

func percentileCells(p Percentiles, before ...string) []string {
	if p == (Percentiles{}) {
		return append(before, "-", "-", "-", "-", "-")
	}
	return append(before, console.Micros(p.P50), console.Micros(p.P90), console.Micros(p.P99), console.Micros(p.P999), console.Micros(p.Max))
}

func (l *Load) commandNames() []string { return slices.Sorted(maps.Keys(l.Commands)) }

func (l *Load) latencyTable() console.Table {
	table := console.Table{Header: append([]string{"Command", "Count", "Errors", "Rate"}, percentileNames...), Left: 1}
	add := func(tone console.Tone, name string, stats CommandStats) {
		table.Add(tone, percentileCells(stats.Latency, name, console.Whole(stats.Count), console.Whole(stats.Errors), perSecond(stats.Rate))...)
	}
	for _, name := range l.commandNames() {
		add(console.Plain, name, l.Commands[name])
	}
	if len(l.Commands) > 1 {
		add(console.Strong, "all", l.Total())
	}
	return table
}

// serviceTable is empty in a closed loop, where a command is due when it is sent.
func (l *Load) serviceTable() console.Table {
	table := console.Table{Header: append([]string{"Command"}, percentileNames...), Left: 1}
	if l.Workload.Shape != "closed" {
		for _, name := range l.commandNames() {
			table.Add(console.Plain, percentileCells(l.Commands[name].Service, name)...)
		}
	}
	return table
}

func (l *Load) thresholdTable() console.Table {
	table := console.Table{Header: []string{"Threshold", "Outcome", "Measured"}, Left: 2}
	for _, threshold := range l.Thresholds {
		outcome := map[Status]string{Pass: "met", Fail: "missed", Skip: "skipped"}[threshold.Status]
		table.Add(statusTones[threshold.Status], threshold.Expression, outcome, threshold.Actual)
	}
	return table
}

func (l *Load) errorTable() console.Table {
	table := console.Table{Header: []string{"Command", "Kind", "Cause", "Count"}, Left: 3}
	var others int64
	for i, group := range l.Errors {
		if i < errorGroupsListed {
			table.Add(console.Plain, group.Command, string(group.Kind), console.Clip(group.cause(), 120), console.Whole(group.Count))
		} else {
			others += group.Count
		}
	}
	if others > 0 {
		table.Add(console.Faint, "…", "", "other causes", console.Whole(others))
	}
	return table
}

func (g ErrorGroup) cause() string {
	if code := strconv.Itoa(g.Code); g.Kind == Refused && !strings.Contains(g.Cause, code) {
		return code + " " + g.Cause
	}
	return g.Cause
}

func (l *Load) capacityTable() console.Table {
	table := console.Table{Header: []string{"Offered", "Outcome", "Achieved", "Errors", "p50", "p99"}, Left: 2}
	if l.Capacity == nil {
		return table
	}
	for _, step := range l.Capacity.Steps {
		tone, outcome := console.Plain, "passed"
		if !step.Passed {
			tone, outcome = console.Caution, "failed"
		}
		if !step.Passed && len(step.Failures) > 0 {
			outcome = step.Failures[0]
		}
		table.Add(tone, perSecond(step.Rate), outcome, perSecond(step.Achieved), console.Whole(step.Errors), console.Micros(step.Latency.P50), console.Micros(step.Latency.P99))
	}
	return table
}

func (l *Load) raceTable() console.Table {
	table := console.Table{Header: []string{"Registrar", "Session", "Wins"}, Left: 1}
	if l.Race != nil {
		for _, winner := range l.Race.Winners[:min(len(l.Race.Winners), 10)] {
			table.Add(console.Plain, winner.Registrar, strconv.Itoa(winner.Session), console.Whole(winner.Wins))
		}
	}
	return table
}

func (l *Load) timingTable() console.Table {
	table := console.Table{Header: append([]string{"Time of", "Count"}, percentileNames...), Left: 1}
	add := func(name string, timing measure.Timing) {
		if timing.Count > 0 {
			table.Add(console.Plain, percentileCells(timing.Percentiles, name, console.Whole(timing.Count))...)
		}
	}
	add("first login", l.Sessions.Logins)
	add("reconnect", l.Sessions.Reconnects)
	add("TCP connect", l.Sessions.Connect)
	add("TLS handshake", l.Sessions.Handshake)
	add("generator lag", l.Generator.Lag)
	return table
}

// loadFindings words what does not fit a table.
func (l *Load) loadFindings() []string {
	var lines []string
	add := func(names []string, format string, args ...any) {
		line := fmt.Sprintf(format, args...)
		if len(names) > 0 {
			line += " (" + console.Some(names, namesInAList) + ")"
		}
		lines = append(lines, line+".")
	}
	if c := l.Capacity; c != nil && c.Rate > 0 {
		add(nil, "Capacity: %s; %s", perSecond(c.Rate), c.Limit)
	} else if c != nil {
		add(nil, "Capacity: no rate passed; %s", c.Limit)
	}
	if r := l.Race; r != nil {
		add(r.Contested, "Race: %s, %d with no winner, %d with several", console.Count(r.Rounds, "round"), r.NoWinner, r.SeveralWinners)
	}
	if b := l.ReadBack; b != nil {
		add(b.LostNames, "Read back: of %s, %s found, %d unchecked, %d lost", console.Count(b.Acknowledged, "acknowledged create"), console.Whole(b.Found), b.Unchecked, b.Lost)
	}
	if s := l.Sessions; s.Drops > 0 {
		add(nil, "Sessions: %d dropped, %d regained, %s in vain", s.Drops, s.Reconnects.Count, console.Count(s.FailedReconnects, "attempt"))
	}
	if g := l.Generator; g.CPUUS > 0 && l.DurationUS > 0 {
		add(nil, "The generator used %.2f of %s", float64(g.CPUUS)/float64(l.DurationUS), console.Count(g.Cores, "core"))
	}
	return lines
}

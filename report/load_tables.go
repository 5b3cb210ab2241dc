package report

import (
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

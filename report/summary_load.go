package report

import (
	"maps"
	"slices"

	"github.com/eppspec/eppspec/internal/console"
)

func (r *Result) commandCounts() (count, errors int64) {
	for _, stats := range r.Commands {
		count, errors = count+stats.Count, errors+stats.Errors
	}
	return count, errors
}

func (r *Result) loadTotals() string {
	count, errors := r.commandCounts()
	return console.Count(count, "command") + ", " + console.Count(errors, "error")
}

func (r *Result) loadTables() []console.Table {
	table := console.Table{Header: []string{"Command", "Count", "Errors", "p50", "p90", "p99", "p99.9", "max"}, Left: 1}
	for _, name := range slices.Sorted(maps.Keys(r.Commands)) {
		stats := r.Commands[name]
		p := stats.Latency
		table.Add(console.Plain, name, console.Whole(stats.Count), console.Whole(stats.Errors),
			console.Micros(p.P50), console.Micros(p.P90), console.Micros(p.P99), console.Micros(p.P999), console.Micros(p.Max))
	}
	return []console.Table{table}
}

func (r *Result) summarizeLoad(text *console.Text) {
	for _, table := range r.loadTables() {
		text.Table(table)
	}
}

package report

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/eppspec/eppspec/internal/render/term"
)

// markdownBudget keeps each list short enough that the whole fits in a comment
// on a pull request, which GitHub ends at 65,536 characters.
const markdownBudget = 8000

const (
	examplesInMarkdown = 10
	framesInMarkdown   = 1
)

type markdown struct{ strings.Builder }

func renderMarkdown(r analysed) ([]byte, error) {
	var page markdown
	verdict := r.headline()
	fmt.Fprintf(&page, "## %s: %s\n\n%s\n\n%s\n\n", r.title(), verdict.Word, codeSpan(r.subject()), verdict.Detail)
	if verdict.Partial != "" {
		fmt.Fprintf(&page, "**%s**\n\n", escapeMarkdown(verdict.Partial))
	}
	if r.Kind == KindLoad {
		page.load(r.Result)
	} else {
		page.cases(r)
	}
	var leftovers []string
	if left := r.remaining(); left != nil {
		leftovers = []string{fmt.Sprintf("**%s** %s: %s\n\n", left.Tag, left.Heading, codeSpan(left.Command))}
		for _, line := range left.Lines {
			leftovers = append(leftovers, "- "+codeSpan(line)+"\n")
		}
	}
	page.section("Notes", bullets(slices.Concat(r.loadFindings(), r.Caveats, r.notes())))
	page.section("Left on the server", leftovers)
	fmt.Fprintf(&page, "eppspec %s, %s\n", codeSpan(r.Version), term.Minute(r.Started))
	return []byte(page.String()), nil
}

func bullets(lines []string) []string {
	items := make([]string, len(lines))
	for i, line := range lines {
		items[i] = "- " + escapeMarkdown(line) + "\n"
	}
	return items
}

func (m *markdown) load(r *Result) {
	fmt.Fprintf(m, "%s\n\n", escapeMarkdown(r.Workload.describe()))
	m.section("Failures", bullets(r.failuresInVerdict()))
	m.section("Warnings", bullets(r.Generator.Warnings))
	for _, part := range r.loadTables() {
		fmt.Fprintf(m, "### %s\n\n", part.Title)
		m.table(part.Table)
	}
}

func (m *markdown) cases(r analysed) {
	var list, examples, warnings, others []string
	for i, p := range r.problems {
		list = append(list, fmt.Sprintf("%d. **%s** %s (%s: %s; %s)\n",
			i+1, p.Severity, escapeMarkdown(p.Title), p.size(), codeSpan(p.Example), codeSpan(p.ID)))
	}
	for i, p := range r.problems[:min(len(r.problems), examplesInMarkdown)] {
		var text term.Text
		r.describeProblem(&text, p, detail{findings: 1, gist: true, frames: i < framesInMarkdown, lines: 30, width: 160})
		fence := "``" + backticksFor(text.String())
		examples = append(examples, fmt.Sprintf("**%d. %s**\n\n%stext\n%s%s\n\n", i+1, escapeMarkdown(p.Title), fence, text.String(), fence))
	}
	for _, c := range withStatus(r.Cases, Warn) {
		warnings = append(warnings, fmt.Sprintf("- %s: %s\n", codeSpan(c.ID), escapeMarkdown(c.oneLine())))
	}
	for _, cause := range r.otherCauses(Blocked, Known, Skip) {
		line := fmt.Sprintf("- **%s %s**: %s",
			term.Count(len(cause.Cases), "case"), statusWords[cause.Status], escapeMarkdown(cause.Reason))
		if cause.Advice != "" {
			line += " (" + escapeMarkdown(cause.Advice) + ")"
		}
		others = append(others, line+"\n")
	}
	m.sectionWithin(2*markdownBudget, problemTotals(r.problems), list)
	if len(r.problems) > 0 && r.problems[0].example.isScenario() {
		fmt.Fprintf(m, "To repeat one: %s\n\n", codeSpan(r.rerun(Case{ID: "CASE"})))
	}
	m.table(r.specTable())
	m.section("Examples of the worst", examples)
	m.section("Warnings", warnings)
	m.section("Blocked, known and skipped", others)
}

func (m *markdown) section(title string, items []string) {
	m.sectionWithin(markdownBudget, title, items)
}

func (m *markdown) sectionWithin(budget int, title string, items []string) {
	if len(items) == 0 {
		return
	}
	fmt.Fprintf(m, "### %s\n\n", title)
	start := m.Len()
	for i, item := range items {
		if m.Len()-start > budget {
			fmt.Fprintf(m, "\n… and %d more in report.html.\n", len(items)-i)
			break
		}
		fmt.Fprint(m, item)
	}
	if !strings.HasSuffix(m.String(), "\n\n") {
		fmt.Fprint(m, "\n")
	}
}

func (m *markdown) table(table term.Table) {
	if len(table.Rows) == 0 {
		return
	}
	row := func(cells []string) {
		for _, cell := range cells {
			fmt.Fprint(m, "| "+escapeMarkdown(cell)+" ")
		}
		fmt.Fprint(m, "|\n")
	}
	row(table.Header)
	fmt.Fprint(m, strings.Repeat("|---", table.Left)+strings.Repeat("|--:", len(table.Header)-table.Left)+"|\n")
	for _, each := range table.Rows {
		row(each.Cells)
	}
	fmt.Fprint(m, "\n")
}

var (
	markup = regexp.MustCompile("[\\\\`*_\\[\\]|~#!$]")
	// Code hosts turn these into links, mentions and references even when escaped.
	hostLinks = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;",
		"@", "@&#8288;", "://", ":&#8288;//", "www.", "www&#8288;.")
)

// escapeMarkdown keeps text from being read as Markdown or HTML.
func escapeMarkdown(text string) string {
	return hostLinks.Replace(markup.ReplaceAllString(term.EscapeLine(clip(text)), `\$0`))
}

func codeSpan(text string) string {
	text = term.EscapeLine(clip(text))
	ticks := backticksFor(text)
	if len(ticks) > 1 || text == "" {
		text = " " + text + " "
	}
	return ticks + text + ticks
}

// backticksFor returns a run of backticks longer than any in text.
func backticksFor(text string) string {
	lengths := []int{0}
	for run := range strings.FieldsFuncSeq(text, func(r rune) bool { return r != '`' }) {
		lengths = append(lengths, len(run))
	}
	return strings.Repeat("`", slices.Max(lengths)+1)
}

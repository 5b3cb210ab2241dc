package report

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/eppspec/eppspec/internal/render/term"
)

func (e Exchange) heading() string {
	var parts []string
	if e.Purpose != "" {
		parts = append(parts, e.Purpose)
	}
	if e.Registrar != "" {
		parts = append(parts, "as "+e.Registrar)
	}
	return strings.Join(append(parts, term.Micros(e.DurationUS)), ", ")
}

var (
	insideCommand = regexp.MustCompile(`(?s)<command>(.*?)(?:<clTRID>[^<]*</clTRID>\s*)?</command>`)
	declarations  = regexp.MustCompile(`\sxmlns(:[\w.-]+)?="[^"]*"|<\?xml [^>]*>`)
)

// gist is the request in one line, without its envelope, or else an HTTP request's first line.
func (e *Exchange) gist() string {
	if e == nil {
		return ""
	}
	request := e.Request
	if inside := insideCommand.FindStringSubmatch(request); inside != nil {
		request = inside[1]
	} else if first, _, _ := strings.Cut(request, "\n"); strings.Contains(first, " HTTP/") {
		return first
	}
	return strings.Join(strings.Fields(declarations.ReplaceAllString(request, "")), " ")
}

// asCause returns the exchange as it is shown before its read-back.
func (e Exchange) asCause() Exchange {
	e.Purpose = "the command at fault: " + e.Purpose
	return e
}

// describeExchange marks each line with its sender, as the RFCs do. The mark also
// keeps a CI runner from taking a server's line for a command to itself.
func describeExchange(text *term.Text, indent string, exchange Exchange, limit detail) {
	text.Linef(term.Faint, "%s-- %s", indent, exchange.heading())
	for _, line := range frameLines(exchange.Request, limit) {
		text.Taggedf(term.Faint, indent+"C:", "%s", line)
	}
	for _, line := range frameLines(exchange.Reply, limit) {
		text.Taggedf(term.Faint, indent+"S:", "%s", line)
	}
	if exchange.Error != "" {
		text.Linef(term.Caution, "%s!! %s", indent, clip(exchange.Error))
	}
}

var frameLayout = strings.NewReplacer("\r\n", "\n", "\t", "    ")

func frameLines(frame string, limit detail) []string {
	if frame == "" {
		return nil
	}
	lines := strings.Split(strings.TrimRight(frameLayout.Replace(term.IndentFrame(frame)), "\n"), "\n")
	if limit.lines == 0 {
		return lines
	}
	// The end of a frame is kept too: it holds the transaction ids.
	if hidden, tail := len(lines)-limit.lines, limit.lines/5; hidden > 1 {
		head, middle := lines[:limit.lines-tail], lines[limit.lines-tail:len(lines)-tail]
		at := slices.IndexFunc(middle, func(line string) bool { return limit.focus != "" && strings.Contains(line, limit.focus) })
		if at >= 0 {
			head = slices.Concat(head[:len(head)-2], []string{"…", middle[at]})
			hidden++
		}
		lines = slices.Concat(head, []string{fmt.Sprintf("… %d lines left out; the transcript has them", hidden)}, lines[len(lines)-tail:])
	}
	for i := range lines {
		lines[i] = term.Clip(lines[i], limit.width)
	}
	return lines
}

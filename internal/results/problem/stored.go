package problem

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/eppspec/eppspec/internal/epp"
)

// A saved result holds a finding as three texts and nothing else. This file alone reads
// them. Their wording is thereby part of the format, and the tests hold it against
// package match. A finding in other words is grouped by its subject.

// answer is what a finding says that the server sent.
type answer struct {
	// code is 0 if the reply had none.
	code    epp.Code
	message string
	// failure says why there was no usable reply.
	failure string
	closed  bool
	silent  bool
}

var (
	codeAndMessage = regexp.MustCompile(`(?s)^(?:HTTP [^"]* with )?(\d{4})\b ?(.*)`)
	noReply        = regexp.MustCompile(`(?s)\bno (?:usable )?(?:reply|greeting)( within \S+)?: (.*)`)
	hangUp         = regexp.MustCompile(`^the server closed the connection|connection reset|broken pipe`)
	// A code stands first, or after one of these words; other numbers are HTTP statuses or meanings.
	dueCode    = regexp.MustCompile(`(?:^|best |or )([12]\d{3})\b`)
	afterwards = regexp.MustCompile(`^(\S+) (?:of|on) \S+ afterwards$`)
	emptied    = regexp.MustCompile(`^(nothing|<[^<>]+></[^<>]+>)$`)
	address    = regexp.MustCompile(`the address ([\w.:]+)`)
	quoted     = regexp.MustCompile(`"([^"]+)"`)
)

func (f Finding) answer() answer {
	if m := codeAndMessage.FindStringSubmatch(f.Actual); m != nil {
		code, _ := strconv.Atoi(m[1])
		return answer{code: epp.Code(code), message: m[2]}
	}
	if m := noReply.FindStringSubmatch(f.Actual); m != nil {
		return answer{failure: m[2], closed: hangUp.MatchString(m[2]), silent: m[1] != ""}
	}
	return answer{message: f.Actual}
}

// aboutOutcome reports whether the finding judges the kind of answer, not its content.
func (f Finding) aboutOutcome() bool {
	return slices.Contains([]string{"result code", "reply", "HTTP status"}, f.Subject)
}

// aboutStatusAlone reports whether an EPP reply came with the wrong HTTP status.
func (f Finding) aboutStatusAlone() bool {
	return f.Subject == "HTTP status" && strings.HasPrefix(f.Expected, "HTTP 200") && f.answer().code != 0
}

func (f Finding) aboutConnection() bool { return f.Subject == "connection" }

func (f Finding) aboutMissingMessage() bool { return f.Subject == "poll queue" && f.Actual == "none" }

func (f Finding) wantsOpen() bool { return f.Expected == "still open" }

// dueCodes are the codes that would have passed, the best first.
func (f Finding) dueCodes() (codes []epp.Code) {
	for _, m := range dueCode.FindAllStringSubmatch(f.Expected, -1) {
		code, _ := strconv.Atoi(m[1])
		codes = append(codes, epp.Code(code))
	}
	return codes
}

// wantsSuccess reports whether some success would have passed.
func (f Finding) wantsSuccess() bool {
	return strings.Contains(f.Expected, "success") || slices.ContainsFunc(f.dueCodes(), epp.Code.Success) ||
		slices.Contains([]string{"a greeting", "the object", "HTTP 200"}, f.Expected) ||
		strings.HasPrefix(f.Expected, "as before: 1")
}

// wantsCredentials reports whether an HTTP request should have been refused for who sent it.
func (f Finding) wantsCredentials() bool { return strings.HasPrefix(f.Expected, "HTTP 401") }

// readBack returns the part of an object that a read-back has compared, which is
// "info" for the object as a whole.
func (f Finding) readBack() (part string, is bool) {
	m := afterwards.FindStringSubmatch(f.Subject)
	if m == nil {
		return "", false
	}
	return m[1], true
}

// erased reports whether a read-back lacks what the object had before.
func (f Finding) erased() bool { return emptied.MatchString(f.Actual) }

func (f Finding) foundNothing() bool { return f.Actual == "nothing" }

// wantsNothing reports whether the reply should have lacked the subject.
func (f Finding) wantsNothing() bool {
	return f.Expected == "nothing" || strings.HasPrefix(f.Expected, "none of ") || strings.HasPrefix(f.Subject, "not(") ||
		strings.HasPrefix(f.Subject, "count(") && f.Expected == `"0"`
}

// missingValues are the values that were expected and not found.
func (f Finding) missingValues() (values []string) {
	if f.wantsNothing() {
		return nil
	}
	for _, m := range quoted.FindAllStringSubmatch(f.Expected, -1) {
		values = append(values, m[1])
	}
	for _, m := range address.FindAllStringSubmatch(f.Expected, -1) {
		values = append(values, m[1])
	}
	return slices.DeleteFunc(values, func(value string) bool { return strings.Contains(f.Actual, `"`+value+`"`) })
}

var (
	predicate = regexp.MustCompile(`\[[^\[\]]*\]|'[^']*'`)
	path      = regexp.MustCompile(`[/@]*[A-Za-z][\w:-]*(?:/+[@\w:*-]+)*\(?`)
)

// element returns what the subject is about: the last step of its first path, with
// the element that holds it if that is an attribute. It is "" for a subject in words.
func (f Finding) element() string {
	subject := predicate.ReplaceAllString(predicate.ReplaceAllString(f.Subject, ""), "")
	for _, found := range path.FindAllString(subject, -1) {
		if strings.HasSuffix(found, "(") || !strings.ContainsAny(found, "/:") {
			continue
		}
		steps := strings.FieldsFunc(found, func(r rune) bool { return r == '/' })
		steps = slices.DeleteFunc(steps, func(step string) bool { return step[0] == '@' || step == "*" })
		// What a disclose holds names a detail, and is not that detail.
		if i := slices.IndexFunc(steps, func(step string) bool { return local(step) == "disclose" }); i >= 0 {
			return steps[i]
		}
		if len(steps) > 0 {
			return steps[len(steps)-1]
		}
	}
	return ""
}

var lastAttribute = regexp.MustCompile(`^[^(\[]*/@(\w+)$`)

// attribute returns the attribute that the subject selects, or "".
func (f Finding) attribute() string {
	if m := lastAttribute.FindStringSubmatch(f.Subject); m != nil {
		return m[1]
	}
	return ""
}

// conditional reports whether the subject is about some of its elements only.
func (f Finding) conditional() bool { return strings.Contains(f.Subject, "[") }

// isPlainValue reports whether the finding compares two short values, and not an expression.
func (f Finding) isPlainValue() bool {
	return !strings.ContainsAny(f.Subject, "(=") && len(f.Expected)+len(f.Actual) < 45
}

func (e Exchange) isStep() bool     { return strings.HasPrefix(e.Purpose, "step ") }
func (e Exchange) isSetUp() bool    { return e.Purpose == "set-up" }
func (e Exchange) isReadBack() bool { return e.Purpose == "read-back" }

// varying matches the words of a text that differ from case to case: those with a
// digit, and names.
var varying = regexp.MustCompile(`[\w.@-]*(\d|\w[.@]\w)[\w.@-]*`)

// pattern returns the start of a text, without what varies.
func pattern(text string) string {
	return varying.ReplaceAllString(text[:min(len(text), 160)], "…")
}

package problem

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/eppspec/eppspec/internal/epp"
)

// kind is the way in which a case went wrong. The values go into the ids of problems.
type kind string

const (
	accepted        kind = "accepted"         // a command that had to be refused
	refusedButDone  kind = "refused-but-done" // a refused command had an effect
	erased          kind = "erased"           // a command removed what it did not name
	changed         kind = "changed"          // a command changed what it did not name
	notStored       kind = "not-stored"       // what a command sent is not shown afterwards
	notDone         kind = "not-done"         // the object is still there
	unreadable      kind = "unreadable"       // what came is no EPP reply
	dropped         kind = "dropped"          // the connection was closed, or stayed silent
	internalFailure kind = "internal-failure" // 2400 or 2500
	refused         kind = "refused"          // a command that had to succeed
	connection      kind = "connection"       // open or closed when it should not be
	content         kind = "content"          // a reply has, lacks or misstates something
	other           kind = "other"
	unvalidated     kind = "unvalidated" // a command that breaks the schema was not refused as such
	wrongCode       kind = "wrong-code"  // the right outcome with another code
)

// rank orders the problems of one severity.
func (k kind) rank() int {
	return slices.Index([]kind{
		accepted, refusedButDone, erased, changed, notStored, notDone, unreadable, dropped, internalFailure, refused,
		connection, content, other, unvalidated, wrongCode,
	}, k)
}

// symptom is what one finding shows.
type symptom struct {
	Finding
	of       *Case
	kind     kind
	severity Severity
	answer   answer
	// command is the one at fault, and read the one whose reply was judged.
	command, read command
	// part is the element concerned.
	part string
	// ofClient is set where the case judges a client, and withoutLogin if the command's session had none.
	ofClient, withoutLogin bool
	// finding and cause are as in a Group.
	finding, cause int
	// keys and hints are what link compares. The first key names the symptom.
	keys, hints []string
}

// obscurity is low for a symptom that is quick to understand from its case.
func (s *symptom) obscurity() int {
	elements := len(slices.Collect(s.command.root.Walk()))
	return s.Step*10 + len(s.of.Findings) + len(s.of.Exchanges) + elements
}

// mostFindings bounds those that are read of one case.
const mostFindings = 8

// diagnose returns the symptom that stands for a case. What follows a wrong outcome is
// its consequence; of the differences in a reply, the worst counts.
func (r *reader) diagnose(c *Case) *symptom {
	var worst *symptom
	var hints []string
	for i, f := range c.Findings[:min(len(c.Findings), mostFindings)] {
		if f.Warning {
			continue
		}
		s := r.read(c, i)
		if s.ofRule() { // each of its findings is about another reply
			hints = append(hints, s.hints...)
		}
		if worst == nil || s.worseThan(worst) && !s.ofRule() {
			worst = s
		}
		if f.aboutOutcome() {
			break
		}
	}
	if worst == nil {
		worst = &symptom{of: c, kind: other, finding: -1, cause: -1, keys: []string{key("case", c.ID)}}
		worst.severity = r.severity(worst)
	}
	worst.hints = append(worst.hints, hints...)
	if worst.pipelined() && worst.kind != unvalidated {
		worst.hints = append(worst.hints, "pipelined")
	}
	return worst
}

func (s *symptom) worseThan(other *symptom) bool {
	return cmp.Or(cmp.Compare(s.severity, other.severity), cmp.Compare(other.kind.rank(), s.kind.rank())) > 0
}

// ofRule reports whether a rule on every reply made the finding, from any case's exchange.
func (s *symptom) ofRule() bool {
	return s.Step == 0 && s.Exchange.Purpose == "" && s.Exchange.Reply != ""
}

func (r *reader) read(c *Case, finding int) *symptom {
	f := c.Findings[finding]
	s := &symptom{Finding: f, of: c, kind: other, answer: f.answer(), read: r.command(f.Exchange), finding: finding, cause: -1}
	s.command, s.ofClient = s.read, r.run.OfClient
	part, isReadBack := f.readBack()
	switch {
	case r.run.OfClient, f.aboutStatusAlone():
	case s.answer.failure != "" && !s.answer.closed && !s.answer.silent:
		s.kind = unreadable
	case f.aboutConnection():
		s.kind = connection
	case f.aboutOutcome(), part == "info" && !s.answer.code.Success() && s.answer.code != epp.ObjectMissing:
		s.kind = r.outcome(s)
	case isReadBack:
		s.part = part
		s.kind = r.effect(s)
	case f.element() != "":
		s.part = f.element()
		s.kind = r.difference(s)
	}
	s.withoutLogin = s.kind == accepted && r.withoutLogin(s)
	s.severity = r.severity(s)
	r.addKeys(s)
	return s
}

func (r *reader) outcome(s *symptom) kind {
	code := s.answer.code
	failed := code == epp.CommandFailed || code == epp.FailedClosing
	switch {
	case !s.wantsSuccess() && (!code.Refusal() || failed) && r.sentInvalid(s):
		return unvalidated
	case s.answer.failure != "":
		return dropped
	case failed:
		return internalFailure
	case code.Success() && !s.wantsSuccess():
		return accepted
	case code.Refusal() && s.wantsSuccess() && !slices.ContainsFunc(s.dueCodes(), epp.Code.Refusal):
		return refused
	case code.Success(), code.Refusal():
		return wrongCode
	}
	return other
}

// sentInvalid takes the case's word for a new password, which the transcript masks.
func (r *reader) sentInvalid(s *symptom) bool {
	due := s.dueCodes()
	switch {
	case len(due) > 0 && guards(due[0]):
		return false
	case len(due) > 0 && due[0] == epp.SyntaxError && s.command.root.Get("command", "login", "newPW") != nil:
		return true
	}
	return r.breaksSchema(s.command)
}

// effect tells what a read-back shows of the command before it.
func (r *reader) effect(s *symptom) kind {
	r.findCause(s, func(e Exchange, _ command) bool { return e.isStep() })
	switch {
	case s.cause >= 0 && s.of.Exchanges[s.cause].code().Refusal():
		return refusedButDone
	case s.part == "info" && s.answer.code.Success():
		return notDone
	case s.part == "info" || s.erased():
		return erased
	}
	return changed
}

// difference tells a value that was sent and lost from any other fault in a reply.
func (r *reader) difference(s *symptom) kind {
	if s.read.writes {
		return content
	}
	missing := s.missingValues()
	sent := func(e Exchange, c command) bool {
		return (e.isStep() || e.isSetUp()) && c.writes && c.object == s.read.object && s.read.verb == "info" &&
			slices.ContainsFunc(missing, func(value string) bool { return c.holds(local(s.part), value) })
	}
	if len(missing) > 0 && r.findCause(s, sent) {
		return notStored
	}
	r.findCause(s, func(e Exchange, c command) bool { return e.isStep() && (c.writes || s.Exchange.isReadBack()) })
	return content
}

func local(element string) string { return element[strings.LastIndex(element, ":")+1:] }

// findCause takes for the command at fault the latest one before the finding's that fits.
func (r *reader) findCause(s *symptom, fits func(Exchange, command) bool) bool {
	transcript := s.of.Exchanges
	for i := slices.Index(transcript, s.Exchange) - 1; i >= 0; i-- {
		if transcript[i].isReadBack() {
			continue
		}
		c := r.command(transcript[i])
		if fits(transcript[i], c) {
			s.cause, s.command = i, c
			return true
		}
	}
	return false
}

// pipelined reports whether the finding's step sent several commands without waiting.
func (s *symptom) pipelined() bool {
	sent := 0
	for _, e := range s.of.Exchanges {
		if e.Purpose == "step "+strconv.Itoa(s.Step) && strings.Contains(e.Request, "command>") {
			sent++
		}
		// A step that opens a session has a greeting first, and then a login of its own.
		if e.Purpose == "step "+strconv.Itoa(s.Step) && e.Request == "" {
			sent--
		}
	}
	// A race also sends several, each on its own session. Results of the first release have only the label stream.
	labels := s.of.Labels
	canPipeline := slices.Contains(labels, "pipelining") || slices.Contains(labels, "stream") && !slices.Contains(labels, "session")
	return sent > 1 && canPipeline && !strings.HasPrefix(s.read.verb, "poll")
}

// addKeys says what another symptom must share with this one to have the same cause.
func (r *reader) addKeys(s *symptom) {
	k, name, code := string(s.kind), s.command.name(), strconv.Itoa(int(s.answer.code))
	due := ""
	if codes := s.dueCodes(); len(codes) > 0 {
		due = strconv.Itoa(int(codes[0]))
	}
	// Cases that cover one requirement, and agree in this, have the same cause too.
	agreement := key(k, name)
	switch s.kind {
	case unvalidated:
		s.keys, agreement = []string{k}, ""
	case unreadable:
		failure, _, _ := strings.Cut(s.answer.failure, ":")
		s.keys, agreement = []string{key(k, pattern(failure))}, ""
	case dropped:
		s.keys, agreement = []string{key(k, s.command.fullName())}, k
		if s.pipelined() {
			s.keys = []string{key(k, "pipelined")}
		}
	case accepted:
		s.keys, agreement = []string{key(k, s.command.fullName(), due, s.topic()), key(k, name, due, s.topic())}, key(k, s.command.verb)
		if s.withoutLogin || s.command.setsServerStatus() {
			s.keys = append(s.keys, key(k, s.despite()))
		}
	case refused, internalFailure:
		s.keys, agreement = []string{key("answer", name, code, pattern(s.answer.message))}, key("answer", code)
	case wrongCode:
		message := pattern(s.answer.message)
		s.keys = []string{key("answer", name, code, message), key(k, s.command.verb, code, message), key(k, name, due, code)}
		agreement = key("answer", code)
	case refusedButDone, erased, notDone:
		s.keys = []string{key(k, name)}
	case connection:
		s.keys, agreement = []string{key(k, name, s.Expected)}, key(k, s.Expected)
	case changed, notStored, content:
		s.keys, agreement = []string{key(k, s.read.object, s.partKey(), s.circumstance())}, key("part", s.partKey())
	case other:
		s.keys, agreement = []string{key(k, pattern(s.Subject), s.command.fullName(), pattern(s.Actual))}, key(k, pattern(s.Subject))
	}
	if r.run.OfClient {
		s.keys, agreement = []string{key("case", s.of.ID)}, ""
	}
	for _, requirement := range s.of.Requirements {
		if agreement != "" {
			s.keys = append(s.keys, key(agreement, requirement.ID))
		}
	}
	s.addHints(due)
}

// addHints says which weaker likenesses are enough for a symptom that has no other.
func (s *symptom) addHints(due string) {
	// A rule on every reply that objects to the same reply as a case has found the same fault.
	if s.Exchange.Reply != "" && slices.Contains([]kind{content, notStored, changed, erased, unvalidated}, s.kind) {
		s.hints = append(s.hints, key("reply", s.Exchange.Reply))
	}
	switch s.kind {
	case content, notStored:
		if s.partKey() != "status" && !s.ofRule() {
			s.hints = append(s.hints, key("part", s.part))
		}
	case accepted:
		s.hints = append(s.hints, key(string(accepted), s.command.verb, due, s.severity.String(), strings.Join(s.command.extensions, " ")))
	default:
	}
}

// topic tells apart refusals whose code says little, by what the case covers.
func (s *symptom) topic() string {
	codes := s.dueCodes()
	if len(codes) > 0 && codes[0] >= epp.UnimplementedVersion && codes[0] != epp.ValuePolicy {
		return ""
	}
	if len(s.of.Requirements) == 0 {
		return s.of.ID
	}
	return s.of.Requirements[0].ID
}

// circumstance tells apart the faults that one part can show.
func (s *symptom) circumstance() string {
	// Nearly every command has a status of its own to get wrong.
	if s.partKey() == "status" || s.kind == changed {
		return s.command.name()
	}
	// An extension's data in the reply to a write is other data than in the reply to a query.
	if s.read.writes && s.partKey() != local(s.part) {
		return s.severity.String() + " write"
	}
	return s.severity.String()
}

// partKey treats the data of an extension as one part.
func (s *symptom) partKey() string {
	prefix, _, prefixed := strings.Cut(s.part, ":")
	if prefixed && s.read.object != "" && prefix != s.read.object {
		return prefix
	}
	if local(s.part) == "pw" {
		return "authInfo"
	}
	return local(s.part)
}

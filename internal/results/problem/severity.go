package problem

import (
	"regexp"
	"slices"
	"strings"

	"github.com/eppspec/eppspec/internal/epp"
)

// Severity says how much harm a problem can do. A greater one is worse.
type Severity int

// The severities.
const (
	Minor Severity = iota
	Interoperability
	DataLoss
	Security
)

func (s Severity) String() string {
	return [...]string{"minor", "interoperability", "data-loss", "security"}[s]
}

var (
	// protective matches a requirement on who may do or see what.
	protective = regexp.MustCompile(`(?i)password|credential|authenticat|authori[sz]|auth-?info|only (the|its) sponsor|` +
		`(other|another) (client|registrar)|non-sponsor|certificate|\bTLS\b|signature|confidential|secret|prohibit|random|guess`)
	// private matches a requirement that something be kept from a client.
	private = regexp.MustCompile(`(?i)disclos|auth-?info|confidential|secret|priva|(caller|client|registrar)'s (own )?objects`)
	// preserving matches a requirement that data stay whole.
	preserving = regexp.MustCompile(`(?i)\b(lost|lose|loses|atomic|unchanged|changes nothing|no effect|one winner|twice)\b`)
	// sensitive matches the elements that guard an object, or its holder's privacy.
	sensitive = regexp.MustCompile(`(^|:)(authInfo|pw|disclose)$|^secDNS:`)
	// bookkeeping matches the elements on which no client acts.
	bookkeeping = regexp.MustCompile(`(^|:)(upID|upDate|crID|trDate|msg|reason)$`)
)

// covers reports whether one of the case's requirements matches; or its title, if it has none.
func (c *Case) covers(topic *regexp.Regexp) bool {
	if len(c.Requirements) == 0 {
		return topic.MatchString(c.Title)
	}
	return slices.ContainsFunc(c.Requirements, func(q Requirement) bool { return topic.MatchString(q.Text) })
}

func (r *reader) severity(s *symptom) Severity {
	switch s.kind {
	case accepted:
		return s.severityOfAccepting()
	case refusedButDone:
		if guards(s.of.Exchanges[s.cause].code()) {
			return Security
		}
		return DataLoss
	case erased, changed:
		return s.severityOfChange(DataLoss)
	case notStored:
		return DataLoss
	case content:
		return s.severityOfContent()
	case unvalidated:
		return Minor
	case wrongCode:
		return r.severityOfCode(s)
	case other:
		return s.severityByRequirement()
	}
	return Interoperability
}

func (r *reader) severityOfCode(s *symptom) Severity {
	switch {
	case r.revealsAccounts(s):
		return Security
	case s.answer.code.Success(): // a client acts on which success it is
		return Interoperability
	}
	return Minor
}

// guards reports whether a refusal keeps a client from what is not its to do.
func guards(code epp.Code) bool {
	return code >= epp.AuthenticationError && code <= epp.InvalidAuthInfo || code == epp.AuthenticationClosing ||
		code == epp.StatusProhibits
}

// severityOfAccepting goes by the refusal that was due, and by the requirement where that says little.
func (s *symptom) severityOfAccepting() Severity {
	var due epp.Code
	codes := s.dueCodes()
	if len(codes) > 0 && codes[0] != epp.FailedClosing {
		due = codes[0]
	}
	vague := due == 0 || due == epp.ValuePolicy || due == epp.ValueRange
	partlyGuards := due < epp.UnimplementedVersion && slices.ContainsFunc(codes, guards)
	aboutSession := s.command.ofSession()
	switch {
	case s.wantsCredentials(), s.withoutLogin, s.command.setsServerStatus():
		return Security
	case guards(due), due == epp.UseError && !aboutSession && s.of.covers(loginFirst):
		return Security
	case due == epp.ObjectExists, due == epp.AssociationProhibits:
		return DataLoss
	case (vague || partlyGuards) && s.of.covers(protective), partlyGuards && s.command.verb == "transfer request":
		return Security
	case due == epp.SyntaxError, due == epp.ParameterMissing, due == epp.ValueSyntax, due != 0 && aboutSession:
		return Minor
	}
	return Interoperability
}

// withoutLogin reports whether a command followed a step that was a refused login or a logout.
func (r *reader) withoutLogin(s *symptom) bool {
	if s.command.ofSession() {
		return false
	}
	for _, e := range slices.Backward(s.of.Exchanges[:max(slices.Index(s.of.Exchanges, s.Exchange), 0)]) {
		if !e.isStep() {
			continue
		}
		if earlier := r.command(e); earlier.ofSession() {
			return e.code().Success() == (earlier.verb == "logout")
		}
	}
	return false
}

var loginFirst = regexp.MustCompile(`(?i)\blog(ged)? ?in\b|session`)

func (s *symptom) severityOfChange(usual Severity) Severity {
	switch {
	case sensitive.MatchString(s.part), local(s.part) == "clID":
		return Security
	case bookkeeping.MatchString(s.part):
		return Minor
	}
	return usual
}

func (s *symptom) severityOfContent() Severity {
	readBack := s.cause >= 0 && s.read.object != ""
	afterUpdate := s.cause >= 0 && s.command.verb == "update"
	switch {
	case sensitive.MatchString(s.part) && (s.wantsNothing() || afterUpdate), s.wantsNothing() && s.cause < 0 && s.of.covers(private):
		return Security
	case readBack && s.partKey() == "clID":
		return Security
	case readBack && (s.partKey() == "exDate" || s.partKey() == "status" && slices.ContainsFunc(s.missingValues(), isServerStatus)):
		return DataLoss
	case bookkeeping.MatchString(s.part):
		return Minor
	}
	return Interoperability
}

func (s *symptom) severityByRequirement() Severity {
	switch {
	case s.of.covers(protective) || strings.HasPrefix(s.Subject, "TLS "):
		return Security
	case s.of.covers(preserving):
		return DataLoss
	}
	return Interoperability
}

// revealsAccounts reports whether an unknown client id is refused otherwise than a wrong
// password is, which tells anyone which ids exist.
func (r *reader) revealsAccounts(s *symptom) bool {
	return s.command.verb == "login" && !s.command.ownLogin && slices.ContainsFunc(s.dueCodes(), guards) &&
		r.wrongPassword != 0 && r.wrongPassword != s.answer.code
}

package problem

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/eppspec/eppspec/internal/epp"
	"github.com/eppspec/eppspec/internal/render/term"
)

// title says what the server did. alike are the group's symptoms of the lead's kind.
func title(lead *symptom, alike []*symptom) string {
	command := term.WithArticle(list(lead, alike, "or", func(s *symptom) string { return s.command.fullName() }))
	alike = slices.DeleteFunc(slices.Clone(alike), func(s *symptom) bool { return s.ofRule() && s != lead })
	// One sentence cannot say of one part that it is lacking, and of another that it is too much.
	sameWay := slices.DeleteFunc(slices.Clone(alike), func(s *symptom) bool {
		return s.kind == content && (s.wantsNothing() != lead.wantsNothing() || s.read.fullName() != lead.read.fullName())
	})
	parts := list(lead, sameWay, "and", (*symptom).partName)
	text := ""
	switch lead.kind {
	case accepted:
		text = fmt.Sprintf("%s succeeds%s", command, lead.despite())
	case refusedButDone:
		text = command + " is refused, yet takes effect"
	case erased:
		text = command + " erases " + parts + lead.ofAnotherObject()
		if lead.part == "info" && lead.command.verb == "create" {
			text = command + " leaves no object"
		}
	case changed:
		text = command + " also changes " + parts + lead.ofAnotherObject()
		if lead.command.verb == "renew" && lead.partKey() == "exDate" {
			text = command + " that must have no effect moves the expiry date"
		}
	case notStored:
		text = command + " does not store " + parts + " as sent"
	case notDone:
		text = "after " + command + ", an info finds an object that must not exist"
		if lead.command.verb == "delete" {
			text = command + " succeeds, yet an info still finds the object"
		}
	case unreadable:
		text = short(lead.answer.failure)
		if !strings.HasPrefix(text, "the ") {
			text = "the server's answer is not an EPP reply: " + text
		}
	case dropped:
		text = command + " makes the server close the connection"
		if lead.answer.silent {
			text = command + " gets no reply"
		}
	case internalFailure:
		text = command + " ends in an internal failure: " + lead.answer.words()
	case refused:
		text = "a valid " + command[strings.Index(command, " ")+1:] + " is refused: " + lead.answer.words()
	case connection:
		text = lead.connectionTitle(command)
	case content:
		text = lead.contentTitle(parts)
	case unvalidated:
		text = command + " that breaks the schema is not refused as invalid"
		if strings.HasSuffix(command, amongOthers) {
			text = "commands that break the schema are not refused as invalid"
		}
	case wrongCode:
		text = lead.wrongCodeTitle(command)
	case other:
		text = lead.otherTitle()
	}
	if len(alike) > 0 && !slices.ContainsFunc(alike, func(s *symptom) bool { return !s.pipelined() }) {
		text = "when commands are pipelined, " + text
	}
	// A subject may be a name, whose case matters.
	if lead.finding >= 0 && !strings.HasPrefix(text, "the ") && strings.HasPrefix(text, short(lead.Subject)+": ") {
		return text
	}
	first, size := utf8.DecodeRuneInString(text)
	return string(unicode.ToUpper(first)) + text[size:]
}

const amongOthers = " (among others)"

// list names what the symptoms have, the lead's first.
func list(lead *symptom, alike []*symptom, conjunction string, name func(*symptom) string) string {
	const most = 3
	names := []string{name(lead)}
	for _, s := range alike {
		if len(names) <= most && !slices.Contains(names, name(s)) {
			names = append(names, name(s))
		}
	}
	switch last := len(names) - 1; last {
	case 0:
		return names[0]
	case most:
		return names[0] + amongOthers
	default:
		return strings.Join(names[:last], ", ") + " " + conjunction + " " + names[last]
	}
}

func short(text string) string {
	const most = 70
	if letters := []rune(text); len(letters) > most {
		return string(letters[:most]) + "…"
	}
	return text
}

// words gives the code with the server's own words. Many put the code's standard text
// before the cause.
func (a answer) words() string {
	message := strings.Trim(a.message, `"`)
	if standard, cause, found := strings.Cut(message, ": "); found && !strings.Contains(standard, `"`) {
		message = cause
	}
	if message == "" || strings.Contains(message, `"`) {
		return strings.TrimSpace(fmt.Sprintf("%d %s", int(a.code), short(strings.TrimPrefix(a.message, `""`))))
	}
	return fmt.Sprintf(`%d "%s"`, int(a.code), short(message))
}

var partNames = map[string]string{
	"info": "the object", "email": "the e-mail address", "voice": "the phone number", "fax": "the fax number",
	"disclose": "the disclosure preferences", "authInfo": "the authInfo", "status": "the status",
	"ns": "the name servers", "hostObj": "the name servers", "host": "the subordinate hosts", "exDate": "the expiry date",
	"addr": "the address", "clID": "the sponsor", "secDNS": "the DNSSEC data",
}

func (s *symptom) partName() string {
	if attribute := s.attribute(); attribute != "" && s.partKey() != "status" {
		return "the " + attribute + " attribute of <" + s.part + ">"
	}
	return cmp.Or(partNames[s.partKey()], "<"+s.part+">")
}

// ofAnotherObject names the kind of object that was read, if the command was for another.
func (s *symptom) ofAnotherObject() string {
	if s.read.object == s.command.object || s.read.object == "" {
		return ""
	}
	return " of " + term.WithArticle(s.read.object)
}

var clientCertificate = regexp.MustCompile(`(?i)certificate`)

var despiteWords = map[epp.Code]string{
	epp.AuthenticationError: " with wrong credentials", epp.AuthorizationError: " for a registrar that is not authorized",
	epp.InvalidAuthInfo: " with the wrong authInfo", epp.StatusProhibits: " though a status forbids it",
	epp.ObjectExists: " though the object exists", epp.AssociationProhibits: " though other objects depend on it",
}

// despite says why an accepted command had to be refused.
func (s *symptom) despite() string {
	codes := s.dueCodes()
	switch {
	case s.wantsCredentials():
		return " without valid credentials"
	case s.withoutLogin:
		return " without a login"
	case s.command.setsServerStatus():
		return " with a status that only the server may set"
	case s.command.verb == "login" && s.of.covers(clientCertificate):
		return " without an acceptable client certificate"
	case slices.Contains(s.command.extensions, "allocationToken") && slices.Contains(codes, epp.AuthorizationError):
		return " with a token that does not apply"
	case len(codes) == 0 || codes[0] == epp.FailedClosing:
		return " where it must be refused"
	}
	return cmp.Or(despiteWords[codes[0]], " where "+codes[0].String()+" is due")
}

func (s *symptom) connectionTitle(command string) string {
	switch {
	case s.wantsOpen():
		return "the server closes the connection after " + command
	case s.Exchange.Request == "":
		return s.otherTitle()
	case s.answer.closed:
		return command + " makes the server close the connection"
	}
	return "the connection stays open after " + command
}

func (s *symptom) contentTitle(parts string) string {
	reply := "the reply to " + term.WithArticle(s.read.fullName())
	switch {
	case s.ofRule() && s.foundNothing():
		return "replies lack <" + s.part + ">"
	case s.ofRule() && strings.HasPrefix(s.Actual, "<"):
		return fmt.Sprintf("replies have %s where %s is due", short(s.Actual), short(s.Expected))
	case s.ofRule():
		return fmt.Sprintf("replies get <%s> wrong: %s", s.part, short(s.Actual))
	case s.read.verb == "hello", s.Exchange.Request == "" && strings.Contains(s.Exchange.Reply, "greeting>"):
		reply = "the greeting"
	case s.cause >= 0:
		reply = "after " + term.WithArticle(s.command.fullName()) + ", " + term.WithArticle(s.read.name())
	}
	switch {
	case s.foundNothing() && !s.conditional():
		return reply + " lacks " + parts
	case s.wantsNothing() && (!s.conditional() || s.severity == Security):
		return reply + " shows " + parts + " where it must not"
	case s.isPlainValue():
		return fmt.Sprintf("%s has %s as %s, not %s", reply, s.Actual, s.partName(), s.Expected)
	}
	return reply + " gets " + parts + " wrong"
}

func (s *symptom) wrongCodeTitle(command string) string {
	if s.severity == Security {
		return fmt.Sprintf("a login with an unknown client id gets its own code, %d, which reveals the ids that exist", int(s.answer.code))
	}
	if s.wantsNothing() {
		return fmt.Sprintf("%s is answered with %d, which is not allowed", command, int(s.answer.code))
	}
	due := short(s.Expected)
	if codes := s.dueCodes(); len(codes) > 0 {
		due = codes[0].String()
	}
	return fmt.Sprintf("%s is answered with %d, not %s", command, int(s.answer.code), due)
}

func (s *symptom) otherTitle() string {
	subject, actual, expected := short(s.Subject), short(strings.TrimSpace(s.Actual)), short(cmp.Or(s.Expected, "nothing"))
	command := term.WithArticle(s.command.fullName())
	switch {
	case s.finding < 0:
		return "not met: " + cmp.Or(s.of.Reason, s.of.Title, s.of.ID)
	case s.aboutMissingMessage():
		return "a poll message that is due does not arrive"
	case s.aboutStatusAlone():
		status, _, _ := strings.Cut(actual, " with ")
		return fmt.Sprintf("%s is answered with %s, not HTTP 200", command, status)
	case s.aboutOutcome() && s.Exchange.Request != "":
		return fmt.Sprintf("%s is answered with %s", command, actual)
	case s.ofClient:
		return fmt.Sprintf("%s: %s (expected %s)", subject, cmp.Or(actual, "nothing"), expected)
	case actual == "" || s.foundNothing():
		return "the server sends no " + subject
	}
	return fmt.Sprintf("the server's %s is %s, not %s", subject, actual, expected)
}

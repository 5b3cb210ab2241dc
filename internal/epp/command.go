package epp

import (
	"regexp"
	"slices"
	"unicode/utf8"

	"github.com/eppspec/eppspec/internal/epp/xmltree"
)

// Command is a frame from a client. Its methods accept a zero Command, which
// stands for a frame that could not be parsed.
type Command struct{ Root *xmltree.Node }

// NewCommand wraps a verb such as <check> in the envelope, with no clTRID yet.
func NewCommand(verb *xmltree.Node) Command {
	return Command{xmltree.New(NS, "epp", xmltree.New(NS, "command", verb))}
}

// ObjectCommand wraps an element such as <domain:check> in the verb of that name.
func ObjectCommand(body *xmltree.Node) Command { return NewCommand(xmltree.New(NS, body.Local, body)) }

// Hello asks for a greeting.
func Hello() Command { return Command{xmltree.New(NS, "epp", xmltree.New(NS, "hello"))} }

// Logout ends a session.
func Logout() Command { return NewCommand(xmltree.New(NS, "logout")) }

// PollRequest asks for the first waiting message.
func PollRequest() Command { return NewCommand(xmltree.New(NS, "poll").Set("op", "req")) }

// PollAck removes a message from the queue.
func PollAck(id string) Command {
	return NewCommand(xmltree.New(NS, "poll").Set("op", "ack").Set("msgID", id))
}

// Login builds a login from what the greeting offers. An empty newPassword
// changes nothing. Passwords too long for the envelope travel in the login
// security extension (RFC 8807) where the server has it.
func Login(greeting Greeting, id, password, newPassword string) Command {
	login := xmltree.New(NS, "login", xmltree.Leaf(NS, "clID", id), xmltree.Leaf(NS, "pw", password))
	if newPassword != "" {
		login.Add(xmltree.Leaf(NS, "newPW", newPassword))
	}
	command := NewCommand(login.Add(greeting.Options(), greeting.Services()))
	command.MoveLongPasswords(greeting)
	return command
}

// LongPassword reports whether a password is too long for the envelope.
func LongPassword(password string) bool { return utf8.RuneCountInString(password) > 16 }

// MoveLongPasswords puts a login's long passwords into the login security
// extension, if the greeting offers it and the command has none of its own.
func (c Command) MoveLongPasswords(greeting Greeting) {
	if !greeting.Offers(LoginSecNS) || c.Extension(LoginSecNS, "loginSec") != nil {
		return
	}
	security := xmltree.New(LoginSecNS, "loginSec")
	for _, local := range []string{"pw", "newPW"} {
		if element := c.Root.Get("command", "login", local); LongPassword(element.Token()) {
			security.Add(xmltree.Leaf(LoginSecNS, local, element.Text))
			element.Text = LoginSecMarker
		}
	}
	if len(security.Children) > 0 {
		c.Extend(security)
	}
}

// LoginSecMarker stands in <pw> or <newPW> when the extension holds the value.
const LoginSecMarker = "[LOGIN-SECURITY]"

// Credential returns a login's "pw" or "newPW", wherever it travels.
func (c Command) Credential(local string) string { return c.CredentialElement(local).Token() }

// CredentialElement returns the element that holds a credential, or nil.
func (c Command) CredentialElement(local string) *xmltree.Node {
	short := c.Root.Get("command", "login", local)
	if long := c.Extension(LoginSecNS, "loginSec").Get(local); long != nil && short.Token() == LoginSecMarker {
		return long
	}
	return short
}

// Verb returns the element that says what to do, such as <create>. For a
// protocol extension it is the first element inside the extension's own.
func (c Command) Verb() *xmltree.Node {
	if command := c.Root.Get("command"); command != nil {
		return command.First()
	}
	if extension := c.Root.Get("extension"); extension != nil {
		return extension.First().First()
	}
	return c.Root.First()
}

// Object returns the element inside the verb, such as <domain:create>.
func (c Command) Object() *xmltree.Node { return c.Verb().First() }

// Extension returns a command extension, or nil.
func (c Command) Extension(space, local string) *xmltree.Node {
	return c.Root.Get("command", "extension").Child(space, local)
}

// Extend adds a command extension, keeping the clTRID last.
func (c Command) Extend(element *xmltree.Node) {
	command := c.Root.Get("command")
	if command.First() == nil {
		return
	}
	if command.Get("extension") == nil {
		command.Children = slices.Insert(command.Children, 1, xmltree.New(NS, "extension"))
	}
	command.Get("extension").Add(element)
}

// carrier is the element that holds the clTRID: <command>, or the element of a
// protocol extension, which has one in its own namespace.
func (c Command) carrier() *xmltree.Node {
	if command := c.Root.Get("command"); command != nil {
		return command
	}
	return c.Root.Get("extension").First()
}

// ClTRID returns the client transaction id, or "".
func (c Command) ClTRID() string { return c.carrier().Get("clTRID").Token() }

// Identify gives the command this clTRID unless it has one or cannot carry one.
func (c Command) Identify(clTRID string) {
	if carrier := c.carrier(); carrier != nil && carrier.Get("clTRID") == nil {
		carrier.Add(xmltree.Leaf(carrier.Space, "clTRID", clTRID))
	}
}

// Writes reports whether the command asks for any change, valid or not.
func (c Command) Writes() bool {
	verbs := []*xmltree.Node{c.Verb()}
	if command := c.Root.Get("command"); command != nil {
		verbs = command.Children
	}
	return slices.ContainsFunc(verbs, func(verb *xmltree.Node) bool {
		if verb == nil {
			return false
		}
		switch verb.Local {
		case "create", "delete", "renew", "update":
			return true
		case "transfer":
			return verb.Attr("op") != "query"
		case "poll":
			return verb.Attr("op") == "ack"
		case "login":
			return verb.Get("newPW") != nil
		}
		return false
	})
}

// Reversible reports whether the command does no more than add or remove statuses, or
// request a transfer or withdraw it. An extension may do anything.
func (c Command) Reversible() bool {
	verb := c.Verb()
	if c.Root.Get("command", "extension") != nil {
		return false
	}
	if verb.Is(NS, "transfer") {
		return verb.Attr("op") != "approve"
	}
	if !verb.Is(NS, "update") || c.Object().First() == nil {
		return false
	}
	for _, part := range c.Object().Children[1:] {
		if len(part.All("status")) < len(part.Children) {
			return false
		}
	}
	return true
}

var writingTag = regexp.MustCompile(`<([\w.-]+:)?(create|delete|renew|update|transfer|poll|newPW)\b`)

// MayWrite reports whether a request could change anything. One that is not
// well-formed is judged by its tags, since a lenient server might act on it.
func MayWrite(command Command, request []byte) bool {
	if command.Root.Is(NS, "epp") {
		return command.Writes()
	}
	text, err := xmltree.Decode(request)
	return writingTag.Match(request) || err == nil && writingTag.MatchString(text)
}

// NameInCapitals returns the first domain or host name in the command that has a capital letter, or nil.
func (c Command) NameInCapitals() *xmltree.Node {
	for element := range c.Object().Walk() {
		isName := element.Local == "name" || element.Local == "hostObj" || element.Local == "hostName"
		hasCapital := slices.ContainsFunc([]byte(element.Text), func(b byte) bool { return 'A' <= b && b <= 'Z' })
		if isName && hasCapital && (element.Space == DomainNS || element.Space == HostNS) {
			return element
		}
	}
	return nil
}

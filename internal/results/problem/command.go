package problem

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/eppspec/eppspec/internal/dialect"
	"github.com/eppspec/eppspec/internal/epp"
	"github.com/eppspec/eppspec/internal/epp/grammar"
	"github.com/eppspec/eppspec/internal/epp/xmltree"
)

// reader reads the frames of one run.
type reader struct {
	run      Run
	grammar  *grammar.Set
	prefixes epp.Prefixes
	// wrongPassword is the usual code for a refused login of one of the run's registrars, or 0.
	wrongPassword epp.Code
}

func newReader(run Run) *reader {
	d, err := dialect.Named(run.Dialect)
	if err != nil {
		d = dialect.IETF // the result is of a later release, or names none
	}
	r := &reader{run: run, grammar: d.Grammar(), prefixes: d.Prefixes}
	refusals := map[epp.Code]int{}
	for _, login := range run.Logins {
		code := login.code()
		if guards(code) && r.command(login).ownLogin {
			refusals[code]++
		}
		if refusals[code] > refusals[r.wrongPassword] {
			r.wrongPassword = code
		}
	}
	return r
}

// command is what a request asks for.
type command struct {
	// verb is "update" or "transfer request"; it is "" where the frame does not say.
	verb, object string
	extensions   []string
	root         *xmltree.Node
	// overHTTP is set for RESTful EPP, whose bodies the schemas do not describe.
	overHTTP, malformed, writes bool
	// ownLogin is set for a login as one of the run's registrars.
	ownLogin bool
}

var requestLine = regexp.MustCompile(`^([A-Z]+) \S*?(?:/(domain|host|contact|message)s\b\S*)? HTTP/`)

// body takes off the head that a transcript shows of an HTTP message.
func body(frame string) string {
	if strings.HasPrefix(frame, "HTTP/") || requestLine.MatchString(frame) {
		_, frame, _ = strings.Cut(frame, "\n\n")
	}
	return frame
}

func (e Exchange) code() epp.Code {
	reply, _ := epp.ParseReply([]byte(body(e.Reply)))
	return reply.Code()
}

func (r *reader) command(e Exchange) command {
	var c command
	if m := requestLine.FindStringSubmatch(e.Request); m != nil {
		c.overHTTP, c.verb, c.object, c.writes = true, m[1]+" request", m[2], m[1] != "GET" && m[1] != "HEAD"
	}
	frame := body(e.Request)
	if frame == "" {
		return c
	}
	// A transcript has every frame in UTF-8, whatever it declares.
	if strings.HasPrefix(frame, "<?xml ") {
		_, frame, _ = strings.Cut(frame, "?>")
	}
	root, err := xmltree.Parse([]byte(frame))
	if err != nil {
		c.malformed = !strings.HasSuffix(frame, "(cut)")
		return c
	}
	c.root = root
	sent := epp.Command{Root: root}
	verb := sent.Verb()
	if c.overHTTP || verb == nil {
		return c
	}
	c.verb, c.writes = verb.Local, sent.Writes()
	if op := verb.Attr("op"); op != "" {
		c.verb += " " + cmp.Or(operations[op], op)
	}
	if object := sent.Object(); object != nil && object.Space != verb.Space {
		c.object = r.prefixes.Of(object.Space)
	}
	if holder := root.Get("command", "extension"); holder != nil {
		for _, extension := range holder.Children {
			c.extensions = append(c.extensions, cmp.Or(r.prefixes.Of(extension.Space), "a private extension"))
		}
	}
	c.ownLogin = slices.Contains(r.run.Registrars, verb.Get("clID").Token())
	return c
}

var operations = map[string]string{"req": "request", "approve": "approval", "reject": "rejection", "cancel": "cancellation"}

// name is "domain update".
func (c command) name() string {
	if c.malformed && !c.overHTTP {
		return "frame that is not well-formed"
	}
	return cmp.Or(strings.TrimSpace(c.object+" "+c.verb), "command")
}

// fullName is "domain update with secDNS".
func (c command) fullName() string {
	if len(c.extensions) == 0 {
		return c.name()
	}
	return c.name() + " with " + strings.Join(slices.Compact(slices.Sorted(slices.Values(c.extensions))), " and ")
}

func (c command) ofSession() bool { return c.verb == "login" || c.verb == "logout" }

func isServerStatus(status string) bool { return strings.HasPrefix(status, "server") }

// setsServerStatus reports whether the command adds or removes a status that only the server may.
func (c command) setsServerStatus() bool {
	for node := range c.root.Walk() {
		if node.Local == "status" && isServerStatus(node.Attr("s")) {
			return true
		}
	}
	return false
}

func (r *reader) breaksSchema(c command) bool {
	return c.root != nil && !c.overHTTP && len(r.grammar.Validate(c.root).Problems) > 0
}

// holds reports whether the command has a value in an element of this local name.
func (c command) holds(local, value string) bool {
	for node := range c.root.Walk() {
		if node.Local != local {
			continue
		}
		if strings.EqualFold(node.Token(), value) || slices.ContainsFunc(node.Attrs, func(a xmltree.Attr) bool { return a.Value == value }) {
			return true
		}
	}
	return false
}

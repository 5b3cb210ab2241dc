package send

import (
	"context"
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/eppspec/eppspec/internal/dialect"
	"github.com/eppspec/eppspec/internal/epp"
	"github.com/eppspec/eppspec/internal/epp/xmltree"
	"github.com/eppspec/eppspec/internal/files/yamlfile"
)

// shortForm is a command written as a line of words.
type shortForm struct {
	usage string
	// least and most count the words after the first.
	least, most int
}

const anyNumber = 1 << 30

var shortForms = map[string]shortForm{
	"as":       {"as REGISTRAR", 1, 1},
	"hello":    {"hello", 0, 0},
	"logout":   {"logout", 0, 0},
	"poll":     {"poll", 0, 0},
	"ack":      {"ack MESSAGE-ID", 1, 1},
	"check":    {"check KIND NAME...", 2, anyNumber},
	"info":     {"info KIND NAME [AUTHINFO]", 2, 3},
	"create":   {"create KIND NAME [ADDRESS-OF-A-HOST...]", 2, anyNumber},
	"delete":   {"delete KIND NAME", 2, 2},
	"renew":    {"renew KIND NAME CURRENT-EXPIRY-DATE [YEARS]", 3, 4},
	"transfer": {"transfer request|query|approve|reject|cancel KIND NAME [AUTHINFO]", 3, 4},
}

// ShortForms lists the forms, one a line.
func ShortForms() string {
	var text strings.Builder
	for _, verb := range slices.Sorted(maps.Keys(shortForms)) {
		text.WriteString("  " + shortForms[verb].usage + "\n")
	}
	return text.String()
}

// shortCommand is a short form that has been checked.
type shortCommand struct {
	verb, op string
	kind     *dialect.Kind
	// words are those after the kind.
	words []string
}

func parseShort(d *dialect.Dialect, line string) (*shortCommand, error) {
	words := strings.Fields(line)
	if len(words) == 0 {
		return nil, errors.New("the line is empty")
	}
	short := &shortCommand{verb: words[0], words: words[1:]}
	form, known := shortForms[short.verb]
	switch {
	case !known:
		return nil, errors.New(yamlfile.Unknown("short form", short.verb, slices.Sorted(maps.Keys(shortForms))))
	case len(short.words) < form.least || len(short.words) > form.most:
		return nil, errors.New("write it as: " + form.usage)
	case form.least < 2:
		return short, nil
	case short.verb == "transfer":
		short.op, short.words = short.words[0], short.words[1:]
		if operations := []string{"request", "query", "approve", "reject", "cancel"}; !slices.Contains(operations, short.op) {
			return nil, errors.New(yamlfile.Unknown("operation", short.op, operations))
		}
	}
	short.kind = d.Kind(short.words[0])
	if short.kind == nil {
		var kinds []string
		for _, kind := range d.Kinds {
			kinds = append(kinds, kind.Name)
		}
		return nil, errors.New(yamlfile.Unknown("kind of object", short.words[0], kinds))
	}
	short.words = short.words[1:]
	if short.verb == "create" && len(short.words) > 1 && short.kind.Space != epp.HostNS {
		return nil, errors.New("only a host takes addresses; write it as: create " + short.kind.Name + " NAME")
	}
	return short, nil
}

// commands returns what a short form stands for. That is one command, but for a
// create that the policy completes with an update.
func (s *Sender) commands(ctx context.Context, short *shortCommand) ([]epp.Command, error) {
	if short.verb != "create" {
		return []epp.Command{short.command()}, nil
	}
	// Drafting may create the contacts and hosts that the object needs.
	object := s.lease.Name(ctx, short.kind)
	object.ID = short.words[0]
	err := short.kind.Draft(s.lease.Env(ctx), object, nil)
	for _, address := range short.words[1:] {
		version := "v4"
		if strings.Contains(address, ":") {
			version = "v6"
		}
		object.Create.Object().Add(short.kind.Leaf("addr", address).Set("ip", version))
	}
	return append([]epp.Command{object.Create}, object.Then...), err
}

func (c *shortCommand) command() epp.Command {
	switch c.verb {
	case "hello":
		return epp.Hello()
	case "logout":
		return epp.Logout()
	case "poll":
		return epp.PollRequest()
	case "ack":
		return epp.PollAck(c.words[0])
	case "check":
		return c.kind.Check(c.words...)
	case "renew":
		command := c.kind.Command("renew", c.words[0], c.kind.Leaf("curExpDate", c.words[1]))
		for _, years := range c.words[2:] {
			command.Object().Add(c.kind.Leaf("period", years).Set("unit", "y"))
		}
		return command
	}
	command := c.kind.Command(c.verb, c.words[0])
	if c.op != "" {
		command.Verb().Set("op", c.op)
	}
	for _, secret := range c.words[1:] {
		command.Object().Add(authInfo(c.kind, secret))
	}
	return command
}

// authInfo has a <pw> in the RFCs' mappings, and only text in FRED's.
func authInfo(kind *dialect.Kind, secret string) *xmltree.Node {
	if kind.Space == epp.DomainNS || kind.Space == epp.ContactNS {
		return kind.Element("authInfo", kind.Leaf("pw", secret))
	}
	return kind.Leaf("authInfo", secret)
}

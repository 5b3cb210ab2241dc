package scenario

import (
	"slices"
	"strings"

	"github.com/eppspec/eppspec/internal/files/yamlfile"
)

// Given asks for a fixture.
type Given struct {
	yamlfile.Position
	Kind     string
	As       Role
	For      string
	Prepared string
	Options  Ordered[Text]
}

// Purposes are the values of a given's for.
func Purposes() []string { return []string{"transfer", "renew", "status"} }

// Life says how far a fixture is made, and for how long.
type Life string

// The prefixes of a kind, as in new-domain.
const (
	Own    Life = ""
	New    Life = "new"
	Shared Life = "shared"
	Free   Life = "free"
)

// Base splits the kind into its life and the dialect's name for it.
func (g *Given) Base() (Life, string) {
	for _, life := range []Life{New, Shared, Free} {
		if kind, ok := strings.CutPrefix(g.Kind, string(life)+"-"); ok {
			return life, kind
		}
	}
	return Own, g.Kind
}

// Derived returns the fixture that a given names, or nil for a kind of the dialect.
func (l *Library) Derived(given *Given) *Fixture {
	return l.Fixtures[strings.TrimPrefix(given.Kind, string(Shared)+"-")]
}

// MaySpare reports whether a fixture that one case has left as it was made could serve
// another: it is the case's own, has fixed options, and holds nothing that others use.
func (l *Library) MaySpare(given *Given) bool {
	varies := func(option Named[Text]) bool { return strings.Contains(option.Value.Source, "{{") }
	life, _ := given.Base()
	return life == Own && !slices.ContainsFunc(given.Options, varies) && l.selfContained(given)
}

// MayBeUsed reports whether a case could do with an object that another has used for the
// same purposes. The case must be one that is cheap to play again, on a new object.
func (l *Library) MayBeUsed(c *Case, given *Given) bool {
	life, _ := given.Base()
	plain := life == Own && l.Derived(given) == nil && given.As == 0 && given.Prepared == ""
	return plain && (given.For == "transfer" || given.For == "status") && c.BuiltIn() && !c.Claims.Costly()
}

func (l *Library) selfContained(given *Given) bool {
	if life, _ := given.Base(); life == Shared || given.Prepared != "" {
		return false
	}
	fixture := l.Derived(given)
	return fixture == nil || !fixture.Claims.Prepared &&
		!slices.ContainsFunc(fixture.Given, func(entry Named[Given]) bool { return !l.selfContained(&entry.Value) })
}

// DecodeYAML reads a kind alone, or a map with the kind and its options.
func (g *Given) DecodeYAML(node *yamlfile.Node) error {
	g.Position = node.Position
	if node.Kind != yamlfile.Map {
		return yamlfile.Decode(node, &g.Kind)
	}
	options := &yamlfile.Node{Position: node.Position, Kind: yamlfile.Map}
	for _, pair := range node.Pairs {
		var err error
		switch pair.Key.Text {
		case "kind":
			err = yamlfile.Decode(pair.Value, &g.Kind)
		case "as":
			err = yamlfile.Decode(pair.Value, &g.As)
		case "for":
			err = yamlfile.Decode(pair.Value, &g.For)
		case "prepared":
			err = yamlfile.Decode(pair.Value, &g.Prepared)
		default:
			options.Pairs = append(options.Pairs, pair)
		}
		if err != nil {
			return err
		}
	}
	if g.For != "" && !slices.Contains(Purposes(), g.For) {
		return node.Where("for").Errorf("%s", yamlfile.Unknown("purpose", g.For, Purposes()))
	}
	return g.Options.DecodeYAML(options)
}

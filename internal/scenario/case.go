// Package scenario is the scenario language: it loads the built-in cases and a
// user's own, and makes every check that needs no server.
package scenario

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"github.com/eppspec/eppspec/internal/epp"
	"github.com/eppspec/eppspec/internal/files/yamlfile"
)

// Library is all that applies to one dialect.
type Library struct {
	Specs        []*Spec
	Requirements []*Requirement
	Cases        []*Case
	Fixtures     map[string]*Fixture
	Departures   []*Departure
	// Digest identifies the built-in files, as SHA-256 in hex.
	Digest string
}

// Spec is a specification.
type Spec struct {
	yamlfile.Position
	ID    string `yaml:"spec"`
	Title string `yaml:"title"`
	// URL leads to a section, which {section} stands for.
	URL      string   `yaml:"url"`
	Dialects []string `yaml:"dialects"`
	Needs    []Need   `yaml:"needs"`
	// First puts its cases before the others: they get the creates that a limit
	// allows, and the poll queues before anything has blocked them.
	First bool `yaml:"first"`
	// Basis is that of the requirements that state none.
	Basis string `yaml:"basis"`
	// MayDecline lets a server lack the optional commands and elements that its cases use.
	MayDecline bool `yaml:"may_decline"`
}

// Requirement is an entry of the catalogue.
type Requirement struct {
	yamlfile.Position
	ID      string `yaml:"id"`
	Section string `yaml:"section"`
	Level   string `yaml:"level"`
	Text    string `yaml:"text"`
	// Basis says how the document imposes it: by a keyword, a schema or a plain statement.
	Basis string `yaml:"basis"`
	// Cites names the document that Section is in, if it is not the specification itself.
	Cites string `yaml:"cites"`
	// Unobservable says why no client can test it.
	Unobservable string `yaml:"unobservable"`

	Spec *Spec
}

// Document names the specification that holds the duty.
func (r *Requirement) Document() string { return cmp.Or(r.Cites, r.Spec.ID) }

// URL leads to the section, or is "". A cited document lies beside the specification.
func (r *Requirement) URL() string {
	return strings.NewReplacer("{section}", r.Section, r.Spec.ID, r.Document()).Replace(r.Spec.URL)
}

// Grounds returns the basis, or "" where the catalogue gives none.
func (r *Requirement) Grounds() string { return cmp.Or(r.Basis, r.Spec.Basis) }

// Body is what a case and a fixture have in common.
type Body struct {
	yamlfile.Position
	Dialects []string `yaml:"dialects"`
	Needs    []Need   `yaml:"needs"`
	// Alone keeps other cases from being played meanwhile, for a reason that the compiler cannot see.
	Alone bool `yaml:"alone"`
	// Namespaces binds prefixes beyond the dialect's.
	Namespaces Ordered[string] `yaml:"namespaces"`
	Given      Ordered[Given]  `yaml:"given"`
	Let        Ordered[Text]   `yaml:"let"`
	Steps      []Step          `yaml:"steps"`

	Prefixes epp.Prefixes
	Claims   Claims
	Cost     Cost
	// Reads names the fixtures whose info is needed before the first step.
	Reads []string
	// acceptedWrites are the requests that may change an object.
	acceptedWrites []*Text
	// alters is set if one of them is not reversible.
	alters bool
	// names are those that the body defines, for the cases that use a fixture.
	names  map[string]binding
	source *File
}

// Case is one scenario, or one row of a scenario's table.
type Case struct {
	Body   `yaml:",inline"`
	ID     string   `yaml:"id"`
	Title  string   `yaml:"title"`
	Covers []string `yaml:"covers"`
	Labels []string `yaml:"labels"`
	Rule   string   `yaml:"rule"`
	// Include names the parts that continue the case.
	Include []string `yaml:"include"`

	Row          map[string]Text
	Spec         string
	Requirements []*Requirement
}

// Advisory reports whether the case covers nothing but SHOULDs.
func (c *Case) Advisory() bool {
	return len(c.Requirements) > 0 &&
		!slices.ContainsFunc(c.Requirements, func(r *Requirement) bool { return r.Level != "SHOULD" })
}

// Fixture is a kind of object made from others.
type Fixture struct {
	Body `yaml:",inline"`
	Name string `yaml:"fixture"`

	checking bool
	// parameters are the keys that the body reads as with.KEY.
	parameters []string
	// checkedWith has the sets of known arguments with which the body was checked.
	checkedWith map[string]bool
}

// matching returns the cases whose ids fit a glob.
func (l *Library) matching(glob string) []*Case {
	return slices.DeleteFunc(slices.Clone(l.Cases), func(c *Case) bool { return !Matches(glob, c.ID) })
}

// Matches reports whether a case id fits a glob; a malformed glob fits nothing.
func Matches(glob, id string) bool {
	matched, _ := path.Match(glob, id)
	return matched
}

// Rules are the names of the rules on every reply.
func Rules() []string {
	return []string{
		"well-formed", "schema-valid", "cltrid-echoed", "svtrid-unique", "utc-dates", "one-success",
		"status-combinations", "ascii-postal-info", "announced-services",
		"change-object", "change-attributes", "change-state",
		"http-status", "http-result", "http-trids", "http-media-type", "obsolete-codes",
	}
}

// BuiltIn reports whether the case comes with eppspec.
func (c *Case) BuiltIn() bool { return c.source != nil && c.source.builtIn }

// UsesSpares reports whether the case may take over a fixture that another has left as it was
// made, and pass its own on. One that reads the queues may await the messages of their making.
func (c *Case) UsesSpares() bool { return c.BuiltIn() && !c.Claims.ReadsQueue }

// MayDecline reports whether a case's specification lets a server lack what is optional.
func (l *Library) MayDecline(c *Case) bool {
	return slices.ContainsFunc(l.Specs, func(spec *Spec) bool { return spec.ID == c.Spec && spec.MayDecline })
}

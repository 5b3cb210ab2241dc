package match

import (
	"github.com/eppspec/eppspec/internal/epp"
	"github.com/eppspec/eppspec/internal/epp/grammar"
	"github.com/eppspec/eppspec/internal/epp/template"
	"github.com/eppspec/eppspec/internal/epp/xmltree"
	"github.com/eppspec/eppspec/internal/epp/xpath"
)

// XPath matches a reply in which an expression gives values that fit a pattern.
// Without a pattern, the expression must be true.
func XPath(path string, pattern *template.Value, prefixes epp.Prefixes) *Matcher {
	expected := "true"
	if pattern != nil {
		expected = pattern.Describe()
	}
	return &Matcher{wants: expected + " at " + path, judge: func(a Answer) ([]Mismatch, error) {
		result, err := xpath.Evaluate(path, a.Reply.Root, prefixes)
		holds := result.True
		if pattern != nil {
			holds = pattern.Accepts(result.Values...)
		}
		if err != nil || holds {
			return nil, err
		}
		if pattern == nil && len(result.Values) == 0 {
			return []Mismatch{mismatch(path, "a match", "nothing")}, nil
		}
		return []Mismatch{mismatch(path, expected, template.Describe(result.Values))}, nil
	}}
}

// Golden matches a reply that fits a golden, whose format docs/scenarios.md describes.
func Golden(golden *template.Template, scope template.Scope, prefixes epp.Prefixes) *Matcher {
	return &Matcher{wants: "a reply that fits the golden", judge: func(a Answer) ([]Mismatch, error) {
		return CompareGolden(golden, scope, prefixes, a.Reply.Root)
	}}
}

// SchemaValid matches a reply in which validate finds no problem. It reports the first.
func SchemaValid(validate func(*xmltree.Node) grammar.Verdict) *Matcher {
	const wants = "a reply that is valid by the schemas"
	return &Matcher{wants: wants, judge: func(a Answer) ([]Mismatch, error) {
		if a.Reply.Root == nil {
			return []Mismatch{mismatch("reply", wants, a.Summary())}, nil
		}
		problems := validate(a.Reply.Root).Problems
		if len(problems) == 0 {
			return nil, nil
		}
		return []Mismatch{mismatch(problems[0].Path, problems[0].Expected, problems[0].Actual)}, nil
	}}
}

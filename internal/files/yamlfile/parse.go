package yamlfile

import (
	"errors"
	"io"
	"regexp"
	"slices"
	"sort"
	"strings"
	"unicode"

	"go.yaml.in/yaml/v3"
)

// Parse returns the documents in data that are not empty.
func Parse(file string, data []byte) ([]*Node, error) {
	text, guessed := Text(data)
	text = respellJSON(text)
	sources, err := parseAll(text)
	if err != nil {
		return nil, syntaxError(file, text, err)
	}
	c := converter{file: file, guessed: guessed}
	var documents []*Node
	for _, source := range sources {
		node, err := c.convert(source, 0)
		if err != nil {
			return nil, err
		}
		// In JSON, this key tells an editor the schema.
		node.Pairs = slices.DeleteFunc(node.Pairs, func(pair Pair) bool { return pair.Key.Text == "$schema" })
		if node.Kind != Null {
			documents = append(documents, node)
		}
	}
	return documents, nil
}

func parseAll(text string) ([]*yaml.Node, error) {
	var documents []*yaml.Node
	for decoder := yaml.NewDecoder(strings.NewReader(text)); ; {
		var document yaml.Node
		if err := decoder.Decode(&document); errors.Is(err, io.EOF) {
			return documents, nil
		} else if err != nil {
			return nil, err
		}
		documents = append(documents, document.Content...)
	}
}

var errorPreamble = regexp.MustCompile(`^yaml: (line \d+: )?`)

// libraryCause reads the text of a syntax error, as the library has no types for them.
func libraryCause(err error) (cause string, unknownAnchor bool) {
	cause = errorPreamble.ReplaceAllString(err.Error(), "")
	return cause, strings.HasPrefix(cause, "unknown anchor")
}

// leadingStar matches a value that starts with * and cannot be an alias, such as a glob.
var leadingStar = regexp.MustCompile(`[:,\[-]\s*\*(\W|$)`)

// syntaxError finds the first line at which the error shows. The library's own
// line is often that of the enclosing block, or missing.
func syntaxError(file, text string, err error) error {
	lines := strings.SplitAfter(text, "\n")
	index := sort.Search(len(lines)-1, func(i int) bool {
		_, early := parseAll(strings.Join(lines[:i+1], ""))
		return early != nil && early.Error() == err.Error()
	})
	cause, unknownAnchor := libraryCause(err)
	switch {
	case unknownAnchor, leadingStar.MatchString(lines[index]):
		// The library quotes the name, which may be most of a password.
		cause = "YAML reads * as an alias; quote a value that starts with *"
	case strings.HasPrefix(strings.TrimLeft(lines[index], " "), "\t"):
		cause = "this line is indented with a tab; use spaces"
	case strings.Contains(lines[index]+lines[max(index-1, 0)], "\u00A0"):
		cause += "; this line or the one before has a no-break space, as pasted text often does"
	case strings.HasPrefix(lines[index], "```"):
		cause = "remove the Markdown fence that was pasted with the text"
	case strings.Contains(lines[index], "${") && !strings.Contains(lines[index], `"${`):
		cause += `; inside braces, quote a variable: "${NAME}"`
	}
	return Position{file, index + 1}.Errorf("not valid YAML: %s", cause)
}

// Bounds on what aliases may expand to.
const (
	maxNodes = 500_000
	maxDepth = 100
)

type converter struct {
	file    string
	guessed bool
	nodes   int
}

func (c *converter) convert(source *yaml.Node, depth int) (*Node, error) {
	node := &Node{Position: Position{c.file, source.Line}}
	c.nodes++
	if c.nodes > maxNodes || depth > maxDepth {
		return nil, node.Errorf("the file is too large or nests too deep")
	}
	switch {
	case source.Kind == yaml.AliasNode:
		return c.convert(source.Alias, depth+1)
	case source.Style&yaml.TaggedStyle != 0 && source.Tag != "!!str":
		return nil, node.Errorf("a value that starts with ! must be quoted")
	case source.Kind == yaml.SequenceNode:
		return node, c.list(node, source.Content, depth)
	case source.Kind == yaml.MappingNode:
		return node, c.mapping(node, source.Content, depth)
	case source.Tag == "!!null":
		return node, nil
	case c.guessed && strings.ContainsFunc(source.Value, func(r rune) bool { return r > unicode.MaxASCII }):
		return nil, node.Errorf("this value is not UTF-8; save the file as UTF-8")
	}
	node.Kind, node.Text = Scalar, source.Value
	return node, nil
}

func (c *converter) list(node *Node, values []*yaml.Node, depth int) error {
	node.Kind = List
	for _, value := range values {
		item, err := c.convert(value, depth+1)
		if err != nil {
			return err
		}
		node.Items = append(node.Items, item)
	}
	return nil
}

func (c *converter) mapping(node *Node, content []*yaml.Node, depth int) error {
	node.Kind = Map
	var merged []Pair
	lines := map[string]int{}
	for i := 0; i+1 < len(content); i += 2 {
		key, err := c.convert(content[i], depth+1)
		if err != nil {
			return err
		}
		value, err := c.convert(content[i+1], depth+1)
		switch {
		case err != nil:
			return err
		case key.Kind != Scalar:
			return key.Errorf("a key must be text; quote a value that starts with {{")
		case content[i].Tag == "!!merge":
			merged = append(merged, value.Pairs...)
			for _, item := range value.Items {
				merged = append(merged, item.Pairs...)
			}
		case lines[key.Text] > 0:
			return key.Errorf("the key %q is already given on line %d", key.Text, lines[key.Text])
		default:
			lines[key.Text] = key.Line
			node.Pairs = append(node.Pairs, Pair{key, value})
		}
	}
	for _, pair := range merged {
		if lines[pair.Key.Text] == 0 {
			lines[pair.Key.Text] = pair.Key.Line
			node.Pairs = append(node.Pairs, pair)
		}
	}
	return nil
}

package yamlfile

import (
	"errors"
	"regexp"
	"strings"
	"unicode"

	"github.com/goccy/go-yaml"
	"github.com/goccy/go-yaml/ast"
	"github.com/goccy/go-yaml/parser"
)

// Kind tells the shapes of a Node apart.
type Kind int

// The shapes of a Node.
const (
	Null Kind = iota
	Scalar
	List
	Map
)

// Node is a YAML value with its position, aliases resolved.
type Node struct {
	Position
	Kind  Kind
	Text  string // a scalar as typed: 0123 stays 0123
	Items []*Node
	Pairs []Pair
}

// Pair is an entry of a map.
type Pair struct{ Key, Value *Node }

// Get returns the value of a key, or nil.
func (n *Node) Get(key string) *Node {
	if n != nil {
		for _, pair := range n.Pairs {
			if pair.Key.Text == key {
				return pair.Value
			}
		}
	}
	return nil
}

// Where returns the position of the deepest value along a path of keys.
func (n *Node) Where(path ...string) Position {
	for _, key := range path {
		next := n.Get(key)
		if next == nil {
			break
		}
		n = next
	}
	return n.Position
}

// Scalars calls visit for each scalar value below n; keys are not values.
func (n *Node) Scalars(visit func(*Node) error) error {
	if n.Kind == Scalar {
		return visit(n)
	}
	for _, item := range n.Items {
		if err := item.Scalars(visit); err != nil {
			return err
		}
	}
	for _, pair := range n.Pairs {
		if err := pair.Value.Scalars(visit); err != nil {
			return err
		}
	}
	return nil
}

var documentStart = regexp.MustCompile(`^---(\s|$)`)

// Parse returns the documents in data that are not empty.
func Parse(file string, data []byte) ([]*Node, error) {
	text, guessed := Text(data)
	var documents []*Node
	// The library's parser takes time quadratic in the number of documents and
	// drops those after an empty one, so it is given one at a time.
	lines := strings.SplitAfter(text, "\n")
	for start, end := 0, 1; end <= len(lines); end++ {
		if end < len(lines) && !documentStart.MatchString(lines[end]) {
			continue
		}
		c := converter{file: file, offset: start, guessed: guessed, anchors: map[string]ast.Node{}}
		found, err := c.parse(strings.Join(lines[start:end], ""))
		if err != nil {
			return nil, err
		}
		documents, start = append(documents, found...), end
	}
	return documents, nil
}

// Bounds on what aliases may expand to.
const (
	maxNodes = 200_000
	maxDepth = 100
)

type converter struct {
	file    string
	offset  int
	guessed bool
	anchors map[string]ast.Node
	nodes   int
}

func (c *converter) parse(text string) ([]*Node, error) {
	tree, err := parser.ParseBytes([]byte(text), 0)
	if err != nil {
		// The library's own message quotes the source, which may hold a password.
		var syntax yaml.Error
		if errors.As(err, &syntax) && syntax.GetToken() != nil {
			return nil, Position{c.file, c.offset + syntax.GetToken().Position.Line}.Errorf("not valid YAML: %s", syntax.GetMessage())
		}
		return nil, Position{c.file, c.offset + 1}.Errorf("not valid YAML")
	}
	var documents []*Node
	for _, document := range tree.Docs {
		if document.Body == nil || document.Body.Type() == ast.DirectiveType {
			continue
		}
		node, err := c.convert(document.Body, 0)
		if err != nil {
			return nil, err
		}
		if node.Kind != Null {
			documents = append(documents, node)
		}
	}
	return documents, nil
}

func (c *converter) convert(source ast.Node, depth int) (*Node, error) {
	node := &Node{Position: Position{c.file, c.offset + 1}}
	if source == nil || source.GetToken() == nil {
		return node, nil
	}
	node.Line = c.offset + source.GetToken().Position.Line
	if c.nodes++; c.nodes > maxNodes || depth > maxDepth {
		return nil, node.Errorf("the document is too large or too deep")
	}
	switch source := source.(type) {
	case *ast.NullNode, *ast.CommentGroupNode:
		return node, nil
	case *ast.TagNode:
		if source.Start.Value != "!!str" {
			return nil, node.Errorf("a value that starts with ! must be quoted")
		}
		return c.convert(source.Value, depth+1)
	case *ast.AnchorNode:
		c.anchors[source.Name.GetToken().Value] = source.Value
		return c.convert(source.Value, depth+1)
	case *ast.AliasNode:
		anchored, ok := c.anchors[source.Value.GetToken().Value]
		if !ok {
			return nil, node.Errorf("this alias names no anchor; a value that starts with * must be quoted")
		}
		return c.convert(anchored, depth+1)
	case *ast.SequenceNode:
		return node, c.list(node, source.Values, depth)
	case *ast.MappingNode:
		return node, c.mapping(node, source.Values, depth)
	case *ast.MappingValueNode:
		return node, c.mapping(node, []*ast.MappingValueNode{source}, depth)
	case *ast.LiteralNode:
		node.Text = source.Value.Value
	case *ast.StringNode:
		node.Text = source.Value
	default:
		node.Text = source.GetToken().Value
	}
	node.Kind = Scalar
	if c.guessed && strings.ContainsFunc(node.Text, func(r rune) bool { return r > unicode.MaxASCII }) {
		return nil, node.Errorf("this value is not UTF-8, so its letters would be a guess; save the file as UTF-8")
	}
	return node, nil
}

func (c *converter) list(node *Node, values []ast.Node, depth int) error {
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

func (c *converter) mapping(node *Node, entries []*ast.MappingValueNode, depth int) error {
	node.Kind = Map
	var merged []Pair
	for _, entry := range entries {
		key, err := c.convert(entry.Key, depth+1)
		if err != nil {
			return err
		}
		value, err := c.convert(entry.Value, depth+1)
		if err != nil {
			return err
		}
		if entry.Key.IsMergeKey() {
			merged = append(merged, value.Pairs...)
			for _, item := range value.Items {
				merged = append(merged, item.Pairs...)
			}
			continue
		}
		node.Pairs = append(node.Pairs, Pair{key, value})
	}
	for _, pair := range merged {
		if node.Get(pair.Key.Text) == nil {
			node.Pairs = append(node.Pairs, pair)
		}
	}
	return nil
}

package target

import (
	"regexp"

	"github.com/eppspec/eppspec/internal/epp"
	"github.com/eppspec/eppspec/internal/xmltree"
	"github.com/eppspec/eppspec/internal/yamlfile"
)

var commandKey = regexp.MustCompile(`^(login|logout|poll|[a-z]+:(check|info|create|delete|renew|transfer|update))$`)

// ExtensionsFor returns the elements that a command must carry, by a key such
// as "domain:create".
func (p *Policy) ExtensionsFor(command string) []*xmltree.Node {
	elements, _ := parseExtensions(p.Extensions[command]) // checked when read
	return elements
}

func parseExtensions(markup string) ([]*xmltree.Node, error) {
	if markup == "" {
		return nil, nil
	}
	holder, err := xmltree.ParseWith([]byte("<extension>"+markup+"</extension>"), epp.IETFPrefixes())
	if err != nil {
		return nil, err
	}
	return holder.Children, nil
}

func (p *Policy) checkExtensions(node *yamlfile.Node) error {
	for command, markup := range p.Extensions {
		at := node.Where("extensions", command)
		if !commandKey.MatchString(command) {
			return at.Errorf("%q names no command; write it as login or domain:create", command)
		}
		if elements, err := parseExtensions(markup); err != nil {
			return at.Errorf("the extension for %s is not well-formed XML: its %v", command, err)
		} else if len(elements) == 0 {
			return at.Errorf("the extension for %s holds no element", command)
		}
	}
	return nil
}

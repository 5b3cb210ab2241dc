package epp

import "github.com/eppspec/eppspec/internal/xmltree"

// IsSecret reports whether an element's own text is a credential. The list of
// names is the parser's, which must keep them out of its errors.
func IsSecret(node *xmltree.Node) bool { return node.Secret() }

package epp

import "github.com/eppspec/eppspec/internal/xmltree"

// IsSecret reports whether an element's own text is a credential. It goes by
// local name, so private mappings that reuse the names are covered.
func IsSecret(node *xmltree.Node) bool {
	switch node.Local {
	case "pw", "newPW", "authInfo", "allocationToken":
		return true
	}
	return false
}

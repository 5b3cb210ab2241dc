package core

import "github.com/eppspec/eppspec/internal/xmltree"

func validator(string) (func(*xmltree.Node) error, error) {
	return func(*xmltree.Node) error { return nil }, nil
}

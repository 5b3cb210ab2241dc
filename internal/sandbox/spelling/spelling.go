// Package spelling writes a registry's answers in other legal ways.
package spelling

import (
	"errors"

	"github.com/eppspec/eppspec/internal/sandbox/core"
	"github.com/eppspec/eppspec/internal/yamlfile"
)

// Layer combines the spellings in a comma-separated list.
func Layer(list string, _ *core.Registry) (core.Layer, error) {
	if list != "" {
		return core.Layer{}, errors.New(yamlfile.Unknown("spelling", list, nil))
	}
	return core.Layer{}, nil
}

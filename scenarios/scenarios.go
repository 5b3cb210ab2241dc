// Package scenarios holds the built-in cases and the requirement catalogue.
//
// They are YAML, which docs/scenarios.md describes. Package suites runs them.
package scenarios

import (
	"embed"
	"io/fs"
)

//go:embed */*.yaml
var files embed.FS

// Files returns the scenario files, a folder per specification. Each folder's
// catalogue.yaml names the specification and lists its requirements.
func Files() fs.FS { return files }

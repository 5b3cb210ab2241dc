// Package golden holds the expected replies of the built-in cases.
//
// Each is XML with typed placeholders, which docs/scenarios.md describes. A
// scenario of your own can name one by its path, such as rfc5731/created.xml.
package golden

import (
	"embed"
	"io/fs"
)

//go:embed */*.xml
var files embed.FS

// Files returns the goldens, a folder per specification.
func Files() fs.FS { return files }

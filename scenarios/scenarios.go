// Package scenarios holds the built-in cases and the requirement catalogue, a
// folder per specification, and loads them together with a user's own.
package scenarios

import (
	"crypto/sha256"
	"embed"
	"encoding/hex"
	"errors"
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strings"
	"sync"

	"github.com/eppspec/eppspec/golden"
	"github.com/eppspec/eppspec/internal/dialect"
	"github.com/eppspec/eppspec/internal/script"
	"github.com/eppspec/eppspec/internal/yamlfile"
)

//go:embed */*.yaml
var builtIn embed.FS

// Load returns the checked cases of a dialect: the built-in ones, then those in
// the given folders or files.
func Load(dialectName string, own ...string) (*script.Library, error) {
	d, err := dialect.Named(dialectName)
	if err != nil {
		return nil, err
	}
	files, err := readBuiltIn(d.Name)
	if err != nil {
		return nil, err
	}
	for _, root := range own {
		found, err := readOwn(root)
		if err != nil {
			return nil, err
		}
		files = append(files, found...)
	}
	library, err := script.Compile(d, files)
	if err != nil {
		return nil, err
	}
	library.Digest, err = digest(builtIn, golden.Files())
	return library, err
}

func readBuiltIn(dialectName string) ([]script.File, error) {
	names, err := builtInNames(dialectName)
	if err != nil {
		return nil, err
	}
	files, failures := make([]script.File, len(names)), make([]error, len(names))
	var parsing sync.WaitGroup
	for i, name := range names {
		files[i].ReadGolden = readBuiltInGolden
		parsing.Go(func() { files[i].Documents, failures[i] = parseBuiltIn(name) })
	}
	parsing.Wait()
	return files, errors.Join(failures...)
}

// builtInNames passes over the folders whose specification is for other dialects.
func builtInNames(dialectName string) ([]string, error) {
	catalogues, err := fs.Glob(builtIn, "*/catalogue.yaml")
	if err != nil {
		return nil, err
	}
	// The core runs first: it should get the creates that a limit allows, and the
	// poll queues before anything has blocked them.
	beyondCore := func(catalogue string) int {
		if strings.HasPrefix(catalogue, "rfc573") {
			return 0
		}
		return 1
	}
	slices.SortStableFunc(catalogues, func(a, b string) int { return beyondCore(a) - beyondCore(b) })
	var names []string
	for _, catalogue := range catalogues {
		documents, err := parseBuiltIn(catalogue)
		if err != nil {
			return nil, err
		}
		var spec script.Spec
		if err := yamlfile.Decode(documents[0], &spec); err != nil {
			return nil, err
		}
		if slices.Contains(spec.Dialects, dialectName) {
			inFolder, _ := fs.Glob(builtIn, path.Dir(catalogue)+"/*.yaml") // the pattern is sound
			names = append(names, inFolder...)
		}
	}
	return names, nil
}

func parseBuiltIn(name string) ([]*yamlfile.Node, error) {
	data, err := builtIn.ReadFile(name)
	if err != nil {
		return nil, err
	}
	return yamlfile.Parse("scenarios/"+name, data)
}

func readBuiltInGolden(name string) (string, []byte, error) {
	data, err := fs.ReadFile(golden.Files(), name)
	return "golden/" + name, data, err
}

func digest(trees ...fs.FS) (string, error) {
	hash := sha256.New()
	for _, tree := range trees {
		names, _ := fs.Glob(tree, "*/*") // the pattern is sound
		for _, name := range names {
			data, err := fs.ReadFile(tree, name)
			if err != nil {
				return "", err
			}
			fmt.Fprintf(hash, "%s %d\n%s", name, len(data), data)
		}
	}
	return hex.EncodeToString(hash.Sum(nil)), nil
}

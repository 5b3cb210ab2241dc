package grammar

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// lintError is one thing that xmllint finds wrong in a document.
type lintError struct {
	line int
	text string
}

// compileError holds xmllint's words on a schema that it cannot use.
type compileError struct{ output string }

func (e *compileError) Error() string { return "the schemas do not compile:\n" + e.output }

// lint has xmllint judge documents by a schema, and returns its errors in each.
func lint(ctx context.Context, program string, schema []byte, documents [][]byte) ([][]lintError, error) {
	const batchSize = 1000 // names on one command line

	// The documents may hold secrets; the folder is its owner's alone.
	dir, err := os.MkdirTemp("", "eppspec-xmllint")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)
	if err := os.WriteFile(filepath.Join(dir, "index.xsd"), schema, 0o600); err != nil {
		return nil, err
	}
	var lintErrors [][]lintError
	for batch := range slices.Chunk(documents, batchSize) {
		found, err := lintBatch(ctx, program, dir, batch)
		if err != nil {
			return nil, err
		}
		lintErrors = append(lintErrors, found...)
	}
	return lintErrors, nil
}

func lintBatch(ctx context.Context, program, dir string, documents [][]byte) ([][]lintError, error) {
	const exitBadSchema = 5

	args := []string{"--nonet", "--noout", "--huge", "--schema", "index.xsd"}
	for i, document := range documents {
		name := strconv.Itoa(i) + ".xml"
		if err := os.WriteFile(filepath.Join(dir, name), document, 0o600); err != nil {
			return nil, err
		}
		args = append(args, name)
	}
	command := exec.CommandContext(ctx, program, args...)
	command.Dir = dir
	output, err := command.CombinedOutput()
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case err != nil && !errors.As(err, new(*exec.ExitError)):
		return nil, fmt.Errorf("cannot run xmllint: %w", err)
	case command.ProcessState.ExitCode() == exitBadSchema:
		return nil, &compileError{schemaErrors(string(output))}
	}
	lintErrors, judged := readLintOutput(string(output), len(documents))
	if slices.Contains(judged, false) {
		return nil, fmt.Errorf("xmllint stopped before it had judged every element (%s)", command.ProcessState)
	}
	return lintErrors, nil
}

var (
	complaintLine = regexp.MustCompile(`^(\d+)\.xml:(\d+): (?:element \S+ )?Schemas validity error : (.*)`)
	verdictLine   = regexp.MustCompile(`^(\d+)\.xml (validates|fails to validate)$`)
)

func readLintOutput(output string, count int) (lintErrors [][]lintError, judged []bool) {
	lintErrors, judged = make([][]lintError, count), make([]bool, count)
	for line := range strings.Lines(output) {
		line = strings.TrimRight(line, "\r\n")
		if match := complaintLine.FindStringSubmatch(line); match != nil {
			if i, _ := strconv.Atoi(match[1]); i < count {
				number, _ := strconv.Atoi(match[2])
				lintErrors[i] = append(lintErrors[i], lintError{number, match[3]})
			}
		} else if match := verdictLine.FindStringSubmatch(line); match != nil {
			// A refusal without an error that we can read must not count as a pass.
			if i, _ := strconv.Atoi(match[1]); i < count {
				judged[i] = match[2] == "validates" || len(lintErrors[i]) > 0
			}
		}
	}
	return lintErrors, judged
}

// parserLabel matches what xmllint puts between the place of an error and its message.
var parserLabel = regexp.MustCompile(`(element \S+: )?Schemas parser error : `)

// schemaErrors picks the first few errors out of xmllint's warnings and excerpts.
func schemaErrors(output string) string {
	const shown = 5
	var lines []string
	for line := range strings.Lines(output) {
		if strings.Contains(line, "error") && len(lines) < shown {
			line = strings.TrimPrefix(strings.TrimSpace(line), "file://")
			lines = append(lines, "  "+parserLabel.ReplaceAllString(line, ""))
		}
	}
	return strings.Join(lines, "\n")
}

// Package stored reads and writes the versioned JSON files that the tool makes.
package stored

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
)

// Encode writes a value as indented JSON with frames left readable.
func Encode[T any](value T) ([]byte, error) {
	var out bytes.Buffer
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	err := encoder.Encode(value)
	return out.Bytes(), err
}

// Decode reads a file whose "format" is at most newest. what names the kind of
// file in errors.
func Decode[T any](data []byte, what string, newest int, into *T) error {
	// The version is read alone, since a newer format may give any other key a new type.
	var header struct {
		Format int `json:"format"`
	}
	err := json.NewDecoder(bytes.NewReader(data)).Decode(&header)
	switch {
	case errors.Is(err, io.EOF):
		return fmt.Errorf("the %s is cut off: the file is empty", what)
	case errors.Is(err, io.ErrUnexpectedEOF):
		return fmt.Errorf("the %s is cut off after %d bytes", what, len(data))
	case err != nil && !bytes.HasPrefix(bytes.TrimSpace(data), []byte("{")):
		return fmt.Errorf("not an eppspec %s: it is no JSON object", what)
	case err != nil:
		return damaged(data, what, err)
	case header.Format < 1:
		return fmt.Errorf(`not an eppspec %s: it has no "format"`, what)
	case header.Format > newest:
		return errors.New(newer(what, header.Format, newest))
	}
	if err := json.Unmarshal(data, into); err != nil {
		return damaged(data, what, err)
	}
	return nil
}

func newer(what string, format, newest int) string {
	return fmt.Sprintf("the %s has format %d, which is newer than this eppspec reads (format %d); upgrade eppspec", what, format, newest)
}

func damaged(data []byte, what string, err error) error {
	line := func(offset int64) int { return 1 + bytes.Count(data[:min(offset, int64(len(data)))], []byte("\n")) }
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return fmt.Errorf("the %s is damaged at line %d: %w", what, line(syntax.Offset), err)
	}
	if mistyped, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return fmt.Errorf("the %s is damaged at line %d: %q cannot be a JSON %s", what, line(mistyped.Offset), mistyped.Field, mistyped.Value)
	}
	return fmt.Errorf("the %s is damaged: %w", what, err)
}

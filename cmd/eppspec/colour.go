package main

import (
	"os"

	"golang.org/x/term"
)

// useColour reports whether a stream is a terminal whose user wants colour.
func useColour(stream *os.File) bool {
	return os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb" && term.IsTerminal(int(stream.Fd()))
}

package main

import "fmt"

// The exit codes. An error that names none is a mistake in usage or in a file.
const (
	exitOK          = 0
	exitFailed      = 1
	exitUsage       = 2
	exitCouldNotRun = 3
	exitInterrupted = 130
)

// exitError ends a command with a code. A nil cause prints nothing, for when the
// command's output has said it all.
type exitError struct {
	code  int
	cause error
}

func (e *exitError) Error() string { return fmt.Sprintf("exit %d: %v", e.code, e.cause) }

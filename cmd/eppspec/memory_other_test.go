//go:build !unix

package main

import "testing"

// inLittleMemory only runs the binary: this system does not report an ended process's peak memory.
func inLittleMemory(t *testing.T, args ...string) *process {
	t.Helper()
	return eppspec(t, args...)
}

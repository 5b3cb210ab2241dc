//go:build unix

package main

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"syscall"
	"testing"
)

// peakFile, when set, turns the test program into a launcher that writes its
// child's peak memory there. A child's figure starts at its parent's, and the
// tests' own process grows large.
const peakFile = "EPPSPEC_TEST_PEAK_FILE"

func init() {
	if path := os.Getenv(peakFile); path != "" {
		// Not os.Exit, at which the race detector would pause for a second.
		syscall.Exit(launch(path))
	}
}

func launch(path string) int {
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	child := exec.CommandContext(ctx, os.Args[1], os.Args[2:]...)
	child.Stdout, child.Stderr = os.Stdout, os.Stderr
	if err := child.Run(); child.ProcessState == nil {
		fmt.Fprintln(os.Stderr, err)
		return -1
	}
	peak := child.ProcessState.SysUsage().(*syscall.Rusage).Maxrss
	if runtime.GOOS != "darwin" {
		peak *= 1024
	}
	_ = os.WriteFile(path, fmt.Append(nil, peak), 0o600) // the test misses the file
	return child.ProcessState.ExitCode()
}

// inLittleMemory runs the binary to its end, and checks its peak resident size.
func inLittleMemory(t *testing.T, args ...string) *process {
	t.Helper()
	const most = 200e6
	path := filepath.Join(t.TempDir(), "peak")
	p := &process{t: t, cmd: exec.CommandContext(t.Context(), os.Args[0], append([]string{binary}, args...)...)}
	p.cmd.Stdout, p.cmd.Stderr, p.cmd.Env = &p.stdout, &p.stderr, append(os.Environ(), peakFile+"="+path)
	if err := p.cmd.Start(); err != nil {
		t.Fatal(err)
	}
	p.wait()
	peak, err := strconv.ParseFloat(readFile(t, path), 64)
	if t.Logf("peak memory: %.0f MB", peak/1e6); err != nil || peak > most {
		t.Errorf("%v took too much memory", args)
	}
	return p
}

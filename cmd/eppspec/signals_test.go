//go:build unix

package main

import (
	"os"
	"os/exec"
	"os/signal"
	"slices"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"github.com/eppspec/eppspec/internal/epp"
	"github.com/eppspec/eppspec/internal/sandbox"
	"github.com/eppspec/eppspec/internal/sandbox/core"
)

func TestASecondInterruptEndsAStalledCleanUp(t *testing.T) {
	var stalled atomic.Bool
	release := make(chan struct{})
	defer close(release)
	server, target := ownSandbox(t, sandbox.Config{Layers: []core.Layer{stall("delete", &stalled, release)}})
	run := startWaitingRun(t, server, patient(t, target), t.TempDir()).signal(os.Interrupt)
	eventually(t, "clean-up to stall", stalled.Load)
	// The first signal was timed before clean-up began, so any longer pause does as well.
	time.Sleep(2 * sameInterrupt)
	run.signal(os.Interrupt).wait().expect(exitInterrupted, "interrupted again", "eppspec cleanup")
}

func TestAClosedTerminalStartsCleanUp(t *testing.T) {
	if signal.Ignored(syscall.SIGHUP) {
		t.Skip("the tests run under nohup")
	}
	server, target := ownSandbox(t, sandbox.Config{})
	before := server.Objects()
	startWaitingRun(t, server, target, t.TempDir()).signal(syscall.SIGHUP).wait().expect(exitInterrupted)
	if after := server.Objects(); !slices.Equal(before, after) {
		t.Errorf("before %v, after %v", before, after)
	}
}

func TestTheResultIsSavedThoughNobodyReadsTheSummary(t *testing.T) {
	_, target := ownSandbox(t, sandbox.Config{})
	reader, writer, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	defer writer.Close()
	_ = reader.Close()
	out := t.TempDir()
	run := exec.CommandContext(t.Context(), binary, "run", "--target", target, "--only", "rfc5730.hello.*", "--out", out)
	run.Stdout, run.Stderr = writer, writer
	if err := run.Run(); run.ProcessState.ExitCode() != exitReaderGone {
		t.Errorf("got %v", err)
	}
	if result := savedResult(t, out); result.Partial || len(result.Cases) == 0 {
		t.Errorf("got %+v", result)
	}
}

func stall(verb string, stalled *atomic.Bool, release <-chan struct{}) core.Layer {
	return core.Layer{Commands: func(next core.Handler) core.Handler {
		return func(request *core.Request) *core.Response {
			if request.Verb().Is(epp.NS, verb) {
				stalled.Store(true)
				<-release
			}
			return next(request)
		}
	}}
}

package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// binary is the built program: command-line behaviour is tested through it.
var binary string

func TestMain(m *testing.M) { os.Exit(withBinary(m)) }

func withBinary(m *testing.M) int {
	dir, err := os.MkdirTemp("", "eppspec-test")
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		return 1
	}
	defer os.RemoveAll(dir)
	binary = filepath.Join(dir, "eppspec")
	build := exec.CommandContext(context.Background(), "go", "build", "-o", binary, ".")
	if output, err := build.CombinedOutput(); err != nil {
		fmt.Fprintf(os.Stderr, "%s%v\n", output, err)
		return 1
	}
	if err := os.Setenv("XDG_STATE_HOME", filepath.Join(dir, "state")); err != nil {
		fmt.Fprintln(os.Stderr, err)
		return 1
	}
	return m.Run()
}

// patience only keeps a hung program from hanging the tests.
const patience = 8 * time.Minute

// process is a run of the binary. Read its output only after wait.
type process struct {
	t              *testing.T
	cmd            *exec.Cmd
	stdout, stderr bytes.Buffer
	code           int
}

// start runs the binary in the background, until the test ends at the latest.
func start(t *testing.T, args ...string) *process {
	t.Helper()
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	p := &process{t: t, cmd: exec.CommandContext(ctx, binary, args...)}
	p.cmd.Stdout, p.cmd.Stderr = &p.stdout, &p.stderr
	if err := p.cmd.Start(); err != nil {
		cancel()
		t.Fatal(err)
	}
	t.Cleanup(func() {
		cancel()
		if p.cmd.ProcessState == nil {
			_ = p.cmd.Wait()
		}
	})
	return p
}

func (p *process) wait() *process {
	p.t.Helper()
	if err := p.cmd.Wait(); err != nil && !errors.As(err, new(*exec.ExitError)) {
		p.t.Fatal(err)
	}
	p.code = p.cmd.ProcessState.ExitCode()
	return p
}

func (p *process) signal(signal os.Signal) *process {
	p.t.Helper()
	if err := p.cmd.Process.Signal(signal); err != nil {
		p.t.Fatal(err)
	}
	return p
}

// eppspec runs the binary to its end.
func eppspec(t *testing.T, args ...string) *process {
	t.Helper()
	return start(t, args...).wait()
}

func (p *process) output() string { return p.stdout.String() + p.stderr.String() }

// expect checks the exit code, and that the output holds each text.
func (p *process) expect(code int, texts ...string) *process {
	p.t.Helper()
	if p.code != code {
		p.t.Fatalf("%v: exit %d, want %d\n%s", p.cmd.Args[1:], p.code, code, p.output())
	}
	for _, text := range texts {
		if !strings.Contains(p.output(), text) {
			p.t.Errorf("%v: the output lacks %q\n%s", p.cmd.Args[1:], text, p.output())
		}
	}
	return p
}

// serve starts a sandbox on a free port and returns its target file.
func serve(t *testing.T, args ...string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "target.yaml")
	start(t, append([]string{"serve", "--listen", "tls://127.0.0.1:0", "--write-target", path}, args...)...)
	eventually(t, "the sandbox to write its target", func() bool {
		_, err := os.Stat(path)
		return err == nil
	})
	return path
}

func eventually(t *testing.T, what string, happened func() bool) {
	t.Helper()
	for deadline := time.Now().Add(patience); !happened(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting for %s", what)
		}
	}
}

func writeFile(t *testing.T, dir, name, content string) string {
	t.Helper()
	path := filepath.Join(dir, name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func readFile(t *testing.T, elements ...string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(elements...))
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

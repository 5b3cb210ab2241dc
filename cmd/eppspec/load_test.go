package main

import (
	"bytes"
	"encoding/json"
	"io"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	hdr "github.com/HdrHistogram/hdrhistogram-go"

	"github.com/eppspec/eppspec/internal/epp"
	"github.com/eppspec/eppspec/internal/transport"
	"github.com/eppspec/eppspec/report"
)

// editedTarget writes a changed copy of a target beside it.
func editedTarget(t *testing.T, target, old, with string) string {
	t.Helper()
	return writeFile(t, filepath.Dir(target), "edited.yaml", strings.Replace(readFile(t, target), old, with, 1))
}

func TestLoadWritesTheDesignsFiles(t *testing.T) {
	t.Parallel()
	out := t.TempDir()
	eppspec(t, "load", "--target", serve(t), "--sessions", "2", "--duration", "1500ms", "--seed", "3", "--out", out).
		expect(exitOK, "check", "info", "create", "p99.9", "0 errors", "closed loop")
	var saved struct {
		Kind     string
		Commands map[string]struct {
			Count, OK int64
			Latency   map[string]int64 `json:"latency_us"`
			Service   map[string]int64 `json:"service_us"`
		}
	}
	if err := json.Unmarshal([]byte(readFile(t, out, "result.json")), &saved); err != nil {
		t.Fatal(err)
	}
	var total int64
	for name, stats := range saved.Commands {
		if total += stats.Count; stats.OK != stats.Count || stats.Latency["p99_9"] == 0 || stats.Service["max"] < stats.Service["p50"] {
			t.Errorf("%s: %+v", name, stats)
		}
	}
	logged := map[bool]int64{}
	for reader := hdr.NewHistogramLogReader(strings.NewReader(readFile(t, out, "latency.hlog"))); ; {
		interval, err := reader.NextIntervalHistogram()
		if err != nil {
			t.Fatal(err)
		} else if interval == nil {
			break
		}
		logged[interval.Tag() == ""] += interval.TotalCount()
	}
	if saved.Kind != "load" || total == 0 || logged[true] != total || logged[false] != total {
		t.Errorf("a %s of %d commands; the log has %d untagged and %d tagged", saved.Kind, total, logged[true], logged[false])
	}
}

func TestLoadExitCodes(t *testing.T) {
	t.Parallel()
	target := serve(t)
	load := func(target string, args ...string) *process {
		return eppspec(t, append([]string{"load", "--target", target, "--duration", "1s"}, args...)...)
	}
	load(target, "--mix", "check=100", "--threshold", "check.p99<1h", "--threshold", "icann").expect(exitOK, "not contract text")
	load(target, "--mix", "check=100", "--threshold", "check.p99<1us").expect(exitFailed, "check.p99<1us")
	load(target, "--threshold", "check.p99").expect(exitUsage, "in quotes")
	load(target, "--out", filepath.Join(target, "below-a-file")).expect(exitUsage, "target.yaml")
	readOnly := editedTarget(t, target, "writes: true", "writes: false")
	load(readOnly).expect(exitUsage, "read-only")
	load(readOnly, "--mix", "check,info").expect(exitOK, "info")
	load(editedTarget(t, target, "id: REG-A", "id: REG-Z"), "--sessions", "5").expect(exitCouldNotRun, "refused the login of REG-Z")
	load(editedTarget(t, target, "zone: ", "zone: other.")).expect(exitCouldNotRun, "set-up failed", "check zone")
	load(serve(t, "--fault", "double-winner"), "--race", "--sessions", "3", "--rounds", "2", "--duration", "1h").expect(exitFailed, "more than one winner")
}

func loopbackListener(t *testing.T) net.Listener {
	t.Helper()
	listener, err := new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = listener.Close() })
	return listener
}

func TestLoadServesMetricsAndCleansUpWhenInterrupted(t *testing.T) {
	t.Parallel()
	target, out, vacated := serve(t), t.TempDir(), loopbackListener(t)
	_ = vacated.Close()
	running := start(t, "load", "--target", target, "--mix", "create", "--rate", "50", "--duration", "2m", "--metrics", vacated.Addr().String(), "--out", out)
	var page []byte
	eventually(t, "creates in the metrics", func() bool {
		if response, err := http.Get("http://" + vacated.Addr().String() + "/metrics"); err == nil {
			defer response.Body.Close()
			page, _ = io.ReadAll(response.Body)
		}
		return len(page) > 0 && !bytes.Contains(page, []byte(`eppspec_commands_total{command="create",outcome="ok"} 0`))
	})
	running.signal(os.Interrupt).wait().expect(exitInterrupted, "Partial result")
	result, err := report.Open(out)
	if err != nil || !result.Partial || result.Commands["create"].OK == 0 || len(result.Leftovers) > 0 {
		t.Errorf("%v: %+v", err, result)
	}
	for _, line := range []string{"\neppspec_sessions 1\n", `eppspec_latency_seconds_bucket{command="create",le="+Inf"} `} {
		if !bytes.Contains(page, []byte(line)) {
			t.Errorf("the metrics lack %q:\n%s", line, page)
		}
	}
}

// misbehaving serves sessions that log in well, and then get only what act sends.
func misbehaving(t *testing.T, act func(net.Conn)) (target string) {
	t.Helper()
	const open = `<epp xmlns="` + epp.NS + `">`
	listener := loopbackListener(t)
	go func() {
		for conn, err := listener.Accept(); err == nil; conn, err = listener.Accept() {
			go func() {
				defer conn.Close()
				requests := transport.NewFrameReader(conn)
				for _, frame := range []string{open + `<greeting/></epp>`, open + `<response><result code="1000"/></response></epp>`} {
					_, _ = conn.Write(transport.AppendFrame(nil, []byte(frame)))
					_, _ = requests.Next()
				}
				act(conn)
			}()
		}
	}()
	return writeFile(t, t.TempDir(), "target.yaml", "url: tcp://"+listener.Addr().String()+"\nzone: test\ntimeout: 2s\nregistrars: [{id: REG-A, password: any-Pass}]\n")
}

func TestLoadNamesWhatABadServerDid(t *testing.T) {
	t.Parallel()
	sending := func(data []byte) func(net.Conn) { return func(conn net.Conn) { _, _ = conn.Write(data) } }
	framed := func(text string) func(net.Conn) { return sending(transport.AppendFrame(nil, []byte(text))) }
	for cause, c := range map[string]struct {
		act  func(net.Conn)
		code int
	}{
		"timed out":             {func(conn net.Conn) { _, _ = io.Copy(io.Discard, conn) }, exitCouldNotRun},
		"closed the connection": {sending([]byte{0, 0, 1, 0, '<'}), exitCouldNotRun},
		"speaks HTTP":           {sending([]byte("HTTP/1.1 400 Bad Request\r\n\r\n")), exitFailed},
		"over the limit":        {sending([]byte{0xff, 0xff, 0xff, 0xff}), exitFailed},
		"nest more than":        {framed(strings.Repeat("<a>", 100_000)), exitFailed},
		"DTD":                   {framed("<!DOCTYPE epp><epp/>"), exitFailed},
		"bytes of a frame": {func(conn net.Conn) {
			for _, err := conn.Write([]byte{0, 1, 0, 0}); err == nil; _, err = conn.Write([]byte(" ")) {
				time.Sleep(50 * time.Millisecond)
			}
		}, exitCouldNotRun},
	} {
		t.Run(cause, func(t *testing.T) {
			t.Parallel()
			eppspec(t, "load", "--target", misbehaving(t, c.act), "--mix", "check", "--duration", "1h", "--give-up-after", "10ms").expect(c.code, cause, "gave up")
		})
	}
}

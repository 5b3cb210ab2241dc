package main

import (
	"crypto/tls"
	"maps"
	"net"
	"path/filepath"
	"testing"

	"github.com/eppspec/eppspec/internal/epp"
	"github.com/eppspec/eppspec/internal/sandbox"
	"github.com/eppspec/eppspec/internal/sandbox/core"
	"github.com/eppspec/eppspec/report"
)

// bareCloser ends the connection after a 1500 without TLS's close_notify.
type bareCloser struct{ net.Conn }

func (c bareCloser) Write(frame []byte) (int, error) {
	n, err := c.Conn.Write(frame)
	if reply, _ := epp.ParseReply(frame[4:]); reply.Code() == epp.LoggedOut {
		_ = c.Conn.(*tls.Conn).NetConn().Close()
	}
	return n, err
}

func editingResponses(edit func(*core.Request, *core.Response)) core.Layer {
	return core.Layer{Commands: func(next core.Handler) core.Handler {
		return func(request *core.Request) *core.Response {
			response := next(request)
			edit(request, response)
			return response
		}
	}}
}

// The sandbox takes one way where RFC 5730 and 5734 leave several. These servers
// take the others, and none may fail for it.
func TestSessionCasesAcceptOtherLegalServers(t *testing.T) {
	servers := map[string]struct {
		layer core.Layer
		only  []string
		// notPassing lists every case that does not simply pass.
		notPassing map[string]report.Status
	}{
		"no TLS 1.3": {
			core.Layer{TLS: func(config *tls.Config) { config.MaxVersion = tls.VersionTLS12 }},
			[]string{"rfc5734.tls.*", "rfc5734.certificate.*"},
			map[string]report.Status{"rfc5734.tls.latest": report.Skip},
		},
		"no close_notify": {
			core.Layer{Stream: func(conn net.Conn) net.Conn { return bareCloser{conn} }},
			[]string{"rfc5734.tls.close-notify", "rfc5734.session.logout-closes"},
			map[string]report.Status{"rfc5734.tls.close-notify": report.Warn},
		},
		"closes at the first wrong password": {
			editingResponses(func(_ *core.Request, response *core.Response) {
				if response.Code() == epp.AuthenticationError {
					response.Response().Get("result").Set("code", "2501")
					response.Close = true
				}
			}),
			[]string{"rfc5730.login.*"}, nil,
		},
		"closes after refusing malformed XML": {
			editingResponses(func(request *core.Request, response *core.Response) {
				response.Close = response.Close || request.Malformed != nil
			}),
			[]string{"rfc5730.malformed.*", "rfc5734.frame.*"}, nil,
		},
		"closes instead of refusing malformed XML": {
			editingResponses(func(request *core.Request, response *core.Response) {
				if request.Malformed != nil {
					response.Close, response.Withheld = true, true
				}
			}),
			[]string{"rfc5730.malformed.unclosed", "rfc5734.frame.*"},
			map[string]report.Status{"rfc5730.malformed.unclosed": report.Warn},
		},
	}
	for name, server := range servers {
		t.Run(name, func(t *testing.T) {
			if got, output := casesNotPassing(t, server.layer, server.only); !maps.Equal(got, server.notPassing) {
				t.Errorf("not passing: got %v, want %v\n%s", got, server.notPassing, output)
			}
		})
	}
}

func casesNotPassing(t *testing.T, layer core.Layer, only []string) (statuses map[string]report.Status, output string) {
	t.Helper()
	running, err := sandbox.Start(sandbox.Config{Layers: []core.Layer{layer}})
	if err != nil {
		t.Fatal(err)
	}
	defer running.Close()
	target, out := filepath.Join(t.TempDir(), "target.yaml"), t.TempDir()
	if err := running.WriteTarget(target); err != nil {
		t.Fatal(err)
	}
	args := []string{"run", "--target", target, "--out", out}
	for _, glob := range only {
		args = append(args, "--only", glob)
	}
	run := eppspec(t, args...).expect(0)

	result, err := report.Open(out)
	if err != nil {
		t.Fatal(err)
	}
	statuses = map[string]report.Status{}
	for _, c := range result.Cases {
		if c.Status != report.Pass {
			statuses[c.ID] = c.Status
		}
	}
	return statuses, run.output()
}

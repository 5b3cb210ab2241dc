package main

import (
	"net/http"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/eppspec/eppspec/internal/sandbox"
	"github.com/eppspec/eppspec/internal/sandbox/core"
)

// inFront puts a handler before the sandbox's own. It reports whether it has answered.
func inFront(handle func(http.ResponseWriter, *http.Request) bool) sandbox.Config {
	return sandbox.Config{Layers: []core.Layer{{HTTP: func(next http.Handler) http.Handler {
		return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			if !handle(w, r) {
				next.ServeHTTP(w, r)
			}
		})
	}}}}
}

func rewriteTarget(t *testing.T, target string, oldNew ...string) {
	t.Helper()
	writeFile(t, filepath.Dir(target), filepath.Base(target), strings.NewReplacer(oldNew...).Replace(readFile(t, target)))
}

func TestREPPWrongPasswordIsTriedOnce(t *testing.T) {
	t.Parallel()
	for _, greetsAnyone := range []bool{false, true} {
		for _, command := range [][]string{{"run"}, {"load", "--sessions", "1", "--mix", "check=100"}} {
			var tries atomic.Int64
			var genuine atomic.Pointer[string]
			_, target := restful(t, "http", inFront(func(_ http.ResponseWriter, r *http.Request) bool {
				if greetsAnyone && r.Method == http.MethodOptions {
					r.SetBasicAuth("REG-A", *genuine.Load())
				} else {
					tries.Add(1)
				}
				return false
			}))
			genuine.Store(&restfulAccount.FindStringSubmatch(readFile(t, target))[2])
			rewriteTarget(t, target, *genuine.Load(), "not-the-password")
			eppspec(t, append(command, "--target", target)...).expect(3, "refused the login of REG-A", "HTTP 401")
			if tries.Load() != 1 {
				t.Errorf("%s tried the password %d times", command[0], tries.Load())
			}
		}
	}
}

func TestREPPLoadStopsWhenThePasswordDies(t *testing.T) {
	t.Parallel()
	const served = 20
	var requests atomic.Int64
	_, target := restful(t, "http", inFront(func(_ http.ResponseWriter, r *http.Request) bool {
		if requests.Add(1) > served {
			r.SetBasicAuth("REG-A", "revoked")
		}
		return false
	}))
	p := eppspec(t, "load", "--target", target, "--mix", "check=100", "--duration", "60s")
	if refused := requests.Load() - served; p.code == 0 || refused > 2 {
		t.Errorf("exit %d after %d refusals\n%s", p.code, refused, p.output())
	}
}

func TestREPPErrorPagesAreNamed(t *testing.T) {
	t.Parallel()
	_, target := restful(t, "http", inFront(func(w http.ResponseWriter, r *http.Request) bool {
		if r.Method != http.MethodGet {
			return false
		}
		w.Header().Set("Content-Type", "text/html")
		w.WriteHeader(http.StatusBadGateway)
		_, _ = w.Write([]byte("<html><p>Back soon"))
		return true
	}))
	eppspec(t, "run", "--target", target, "--only", "rfc5731.info.unknown").expect(1, "HTTP 502 Bad Gateway with text/html and no EPP result")
	eppspec(t, "load", "--target", target, "--mix", "poll=100", "--duration", "1s").expect(1, "HTTP 502")
	rewriteTarget(t, target, "/repp/v1", "/rest/v1")
	eppspec(t, "run", "--target", target).expect(3, "HTTP 404", "the server's root")
	secured, target := restful(t, "https", sandbox.Config{})
	eppspec(t, "run", "--target", target, "--url", strings.Replace(secured.URL(), "https", "http", 1)).expect(3, "no greeting: HTTP 400", "https://")
}

func TestREPPSaysWhatStandsBeforeTheGreeting(t *testing.T) {
	t.Parallel()
	for hint, answer := range map[string]func(http.ResponseWriter){
		"the server's root": func(w http.ResponseWriter) { _, _ = w.Write([]byte("<html><p>Sign in")) },
		"answering OPTIONS": func(w http.ResponseWriter) { w.WriteHeader(http.StatusNoContent) },
		"does not offer Basic": func(w http.ResponseWriter) {
			w.Header().Set("WWW-Authenticate", `Digest realm="registry"`)
			w.WriteHeader(http.StatusUnauthorized)
		},
	} {
		_, target := restful(t, "http", inFront(func(w http.ResponseWriter, _ *http.Request) bool {
			answer(w)
			return true
		}))
		eppspec(t, "run", "--target", target).expect(3, hint)
	}
}

func TestREPPCarriesOnlyTheObjectsOfTheRFCs(t *testing.T) {
	t.Parallel()
	const complaint = "no resources for the objects of fred"
	eppspec(t, "serve", "--dialect", "fred", "--listen", "http://127.0.0.1:0/repp/v1").expect(2, complaint)
	_, target := restful(t, "http", sandbox.Config{})
	rewriteTarget(t, target, "dialect: ietf", "dialect: fred")
	eppspec(t, "run", "--target", target).expect(2, "target.yaml:3", complaint)
}

func TestREPPNamesTheEnvelopeWhenACreateCannotBeRead(t *testing.T) {
	t.Parallel()
	_, target := restful(t, "http", inFront(func(w http.ResponseWriter, r *http.Request) bool {
		if r.Method == http.MethodPost {
			w.WriteHeader(http.StatusBadRequest)
		}
		return r.Method == http.MethodPost
	}))
	eppspec(t, "run", "--target", target, "--only", "repp.info.contact").expect(3, "repp.envelope")
}

func TestREPPStepsObeyTheTarget(t *testing.T) {
	t.Parallel()
	var unsafe atomic.Int64
	_, target := restful(t, "http", inFront(func(_ http.ResponseWriter, r *http.Request) bool {
		if r.Method != http.MethodGet && r.Method != http.MethodHead && r.Method != http.MethodOptions {
			unsafe.Add(1)
		}
		return false
	}))
	own := t.TempDir()
	// Only the run can tell what these requests are.
	writeFile(t, own, "own.yaml", `
id: own.late
title: A request that is only known late
let: {method: "{{cut (join run row.method) row.length}}", resource: "{{cut (join run 'Password') 8}}"}
table: [{name: put, method: PUT, length: 3}]
steps:
  - http: {request: "{{method}} /{{resource}}/", text: QWJjZGVmZ2g=}
`)
	rewriteTarget(t, target, "- all", "- mail")
	eppspec(t, "run", "--target", target, "--scenarios", own, "--only", "own.*").expect(3, "password-change")
	rewriteTarget(t, target, "writes: true", "writes: false")
	eppspec(t, "run", "--target", target, "--scenarios", own, "--only", "repp.*").expect(0, "needs writes")
	if unsafe.Load() > 0 {
		t.Errorf("%d requests could have changed something", unsafe.Load())
	}
}

func TestREPPMistakesNameTheirLine(t *testing.T) {
	t.Parallel()
	_, target := restful(t, "http", sandbox.Config{})
	for step, cause := range map[string]string{
		`{http: domains}`:                                   "a method and a path",
		`{http: GET /domains/../password}`:                  "another resource",
		`{http: {request: DELETE /x, again: pipelined}}`:    "only GET, HEAD and OPTIONS",
		`{http: {request: GET /, headers: {Host: h}}}`:      "not a header that a step can set",
		`{http: {request: GET /, credentials: nobody}}`:     "nobody",
		`{http: GET /, expect: {status: ok}}`:               "not an HTTP status",
		`{http: GET /, expect: {headers: {A: "{{nope}}"}}}`: "nope",
	} {
		own := t.TempDir()
		writeFile(t, own, "own.yaml", "id: own.wrong\ntitle: Wrong\nsteps:\n  - "+step+"\n")
		eppspec(t, "run", "--target", target, "--scenarios", own).expect(2, "own.yaml:4", cause)
	}
	rewriteTarget(t, target, "writes: true", "repp: {envelope: rset}")
	eppspec(t, "run", "--target", target).expect(2, "target.yaml:5", "rest")
}

package runner_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/eppspec/eppspec/internal/client"
	"github.com/eppspec/eppspec/internal/sandbox"
	"github.com/eppspec/eppspec/report"
)

func (r *rig) expectNothingLeft() {
	r.t.Helper()
	if left := r.server.Inventory(); len(left) > 0 {
		r.t.Errorf("left on the server: %v", left)
	}
}

func TestThirdRegistrar(t *testing.T) {
	const cases = `
id: x.STATUS
given: {d: {kind: domain, as: c}}
steps:
  - {info: d, as: c, expect: {xpath: {//domain:clID: "{{c.id}}"}}}
  - {send: '` + hold + `', as: b, expect: {code: 2201}}
  - {connect: {login: true, cert: other}, as: c, expect: {refused: any}}
`
	newRig(t, sandbox.Config{}).expectStatuses(strings.Replace(cases, "STATUS", "pass", 1))
	result := newRig(t, sandbox.Config{Registrars: 2}).expectStatuses(strings.Replace(cases, "STATUS", "skip", 1))
	if reason := result.Cases[0].Reason; reason != "needs a third registrar" {
		t.Errorf("the reason is %q", reason)
	}
}

func TestTogether(t *testing.T) {
	r := newRig(t, sandbox.Config{Listen: "tcp://127.0.0.1:0"})
	r.options.NoRetries = true
	r.expectStatuses(`
id: x
given: {n: new-host}
steps:
  - together: [{send: "{{n.create}}"}, {send: "{{n.create}}", conn: two}, {send: "{{n.create}}", as: b}]
    expect: "{{row.expect}}"
table:
  - {name: fail-all-by-default}
  - {name: pass-one, expect: {succeed: 1}}
  - {name: pass-at-most-one, expect: {succeed: [0, 1]}}
  - {name: fail-two, expect: {succeed: 2}}
  - {name: warn-two, expect: {should: {succeed: 2}}}
  - {name: fail-read-back, expect: {succeed: 1, absent: n}}
  - {name: fail-replies, expect: {replies: [{code: 2302}, {code: 2302}, {code: 2302}]}}
  - name: pass-some-order
    expect:
      either:
        - replies: [{}, {code: 2302}, {code: 2302}]
        - replies: [{code: 2302}, {}, {code: 2302}]
        - replies: [{code: 2302}, {code: 2302}, {xpath: {//host:name: "{{n.name}}"}}]
`)
	r.expectNothingLeft()
	r.adjust = func(c *client.Client) { c.Target.Limits.Creates = 1 }
	r.expectStatuses(`
id: x.skip-none-is-sent
given: {n: new-host}
steps: {together: [{send: "{{n.create}}"}, {send: "{{n.create}}", conn: two}], expect: {succeed: 1}}
`)
	r.adjust = func(c *client.Client) { c.Target.Limits.Sessions = 1 }
	r.expectStatuses(`
id: x
steps: {together: [{send: <hello/>}, "{{row.second}}"]}
table: [{name: skip, second: {send: <hello/>, conn: two}}, {name: pass, second: {send: <hello/>, as: b}}]
`)
}

func TestLoopsPausesAndResponseTimes(t *testing.T) {
	r := newRig(t, sandbox.Config{Listen: "tcp://127.0.0.1:0"})
	result := r.expectStatuses(`
id: x.fail-second-round
given: {d: domain}
steps: {repeat: 3, steps: {send: '` + hold + `'}}
---
id: x.pass-values
given: {d: domain}
steps:
  - repeat: [Renew, Transfer]
    steps: {send: '` + strings.Replace(hold, "Hold", "{{item}}Prohibited", 1) + `'}
    expect: {changed: {d: {only: status, xpath: {//@s: "{{includes 'clientRenewProhibited' 'clientTransferProhibited'}}"}}}}
---
id: x.pass-nested
given: {d: domain}
steps:
  - {repeat: 2, steps: {repeat: 3, item: n, steps: {info: d, clTRID: "id-{{item}}-{{n}}", capture: {last: //clTRID}}}}
  - {pause: 1ms, expect: {unchanged: d}}
  - {info: d, expect: {within: 1h, xpath: "{{last}} = 'id-2-3'"}}
---
id: x.fail-after-pause
given: {d: domain}
steps: {pause: 1ms, expect: {absent: d}}
---
id: x.fail-slow
steps: {send: <hello/>, expect: {within: 1ns}}
`)
	if note := result.Cases[0].Findings[0].Note; note != "In round 2 of 3." {
		t.Errorf("the note is %q", note)
	}
}

func TestRunPassesValuesAsArguments(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("the test's own program needs sh")
	}
	r := newRig(t, sandbox.Config{Listen: "tcp://127.0.0.1:0"})
	r.options.NoRetries = true
	r.adjust = func(c *client.Client) {
		c.Target.Commands = map[string][]string{
			"note": {"sh", "-c", `printf '[%s]' "$@" >> notes`, "sh"}, "fail": {"sh", "-c", `echo "no $1"; exit 3`, "sh"},
		}
	}
	result := r.expectStatuses(`
id: x.blocked
steps: {run: [fail, "{{a.password}}"]}
---
id: x.skip
steps: {run: missing}
---
id: x.fail-and-undo
let: {odd: "a b; $(id) <&>"}
steps: [{run: [note, "{{odd}}", "{{zone}}"], undo: [note, undone]}, {send: <hello/>, expect: {code: 1000}}]
`)
	notes := string(must(os.ReadFile(filepath.Join(filepath.Dir(r.target), "notes"))))
	if notes != "[a b; $(id) <&>][example][undone]" {
		t.Errorf("the program got %s", notes)
	}
	isUndo := func(e report.Exchange) bool { return e.Request == "$ note undone" }
	failing, ran := result.Cases[0].Exchanges[0], result.Cases[2].Exchanges
	if strings.Contains(failing.Request+failing.Reply, "Sb7-") || !strings.HasPrefix(failing.Reply, "no ") ||
		ran[0].Request != "$ note 'a b; $(id) <&>' example" || !slices.ContainsFunc(ran, isUndo) {
		t.Errorf("the transcripts have %+v and %+v", failing, ran)
	}
	if reason := result.Cases[0].Reason; !strings.Contains(reason, "exit status 3: no ") || strings.Contains(reason, "Sb7-") {
		t.Errorf("the reason is %q", reason)
	}
}

package runner_test

import (
	"fmt"
	"testing"

	"github.com/eppspec/eppspec/internal/sandbox"
	"github.com/eppspec/eppspec/internal/sandbox/core"
)

// With this spelling, info on an unknown domain has two results: 2303 and 2306.
func TestAnExpectedResultOutweighsADeclinedOne(t *testing.T) {
	newRig(t, sandbox.Config{Spelling: "several-results"}).expectStatuses(`
id: x
given: {f: free-domain}
steps: [{info: f, expect: "{{row.expect}}"}]
table:
  - {name: pass-code, expect: {code: 2303, declined: 2306}}
  - {name: pass-refused, expect: {refused: 2303, declined: 2306}}
  - {name: skip-other-code, expect: {code: 2302, declined: 2306}}
  - {name: skip-listed-twice, expect: {code: 2306, declined: 2306}}
`)
}

// The server declines the same update that it carries out for the other case. Side by side,
// the second case is played before the first, which must be alone.
func TestWhatIsDeclinedDoesNotDependOnWhichCaseStartsFirst(t *testing.T) {
	const catalogue = "{spec: x, may_decline: true}\n---\nrequirements: [{id: x-1, section: '1', level: MUST, text: t}]\n"
	updating := func(id string, alone bool) string {
		const form = "---\n{id: %[1]s, covers: x-1, alone: %[2]t, given: {d: domain}, steps: [{send: '%[3]s', clTRID: %[1]s}]}\n"
		return fmt.Sprintf(form, id, alone, hold)
	}
	for _, cases := range []string{
		updating("x.pass", true) + updating("x.fail", false),
		updating("x.skip", true) + updating("x.pass", false),
	} {
		for _, parallel := range []int{1, 4} {
			r := altering(t, func(request *core.Request, response *core.Response) {
				if id := request.ClTRID(); id == "x.fail" || id == "x.skip" {
					response.Response().Get("result").Set("code", "2306")
				}
			})
			r.options.Parallel = parallel
			r.expectStatuses(catalogue + cases)
		}
	}
}

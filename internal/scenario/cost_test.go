package scenario_test

import (
	"slices"
	"testing"
	"testing/fstest"
	"time"

	"github.com/eppspec/eppspec/internal/dialect"
	"github.com/eppspec/eppspec/internal/scenario"
	"github.com/eppspec/eppspec/internal/testutil/reporttest"
)

func TestCostCountsFixturesStepsAndCleanUp(t *testing.T) {
	const cases = `
id: own.first
given: {d: domain, n: new-host, s: shared-contact}
steps:
  - send: "{{n.create}}"
  - {send: "{{n.create}}", expect: {code: 2302}}
  - info: d
---
{id: own.second, given: {s: shared-contact}, steps: [{info: s}, {repeat: 3, steps: {pause: 1m}}]}
`
	library, err := scenario.Load("ietf", nil, fstest.MapFS{"own.yaml": {Data: []byte(cases)}})
	if err != nil {
		t.Fatal(err)
	}
	withTwoContacts, err := dialect.LoadTarget(reporttest.File(t, "target.yaml", `
url: tcp://127.0.0.1:700
zone: example
registrars: [{id: REG-A, password: some-word}]
policy: {domain_contacts: [registrant, tech], hosts: attributes}
`), "")
	if err != nil {
		t.Fatal(err)
	}
	own := slices.DeleteFunc(slices.Clone(library.Cases), func(c *scenario.Case) bool { return c.ID != "own.first" && c.ID != "own.second" })
	if got, want := own[0].Cost, (scenario.Cost{Commands: 9, Writes: 5, Creates: 2, Refusals: 4}); got != want {
		t.Errorf("the first costs %+v, want %+v", got, want)
	}
	if got, want := library.TotalCost(own, withTwoContacts), (scenario.Cost{Commands: 19, Writes: 11, Creates: 5, Refusals: 7, Pauses: 3 * time.Minute}); got != want {
		t.Errorf("both cost %+v, want %+v", got, want)
	}
}

package doctor

import (
	"fmt"
	"slices"

	"github.com/eppspec/eppspec/internal/render/term"
	"github.com/eppspec/eppspec/internal/scenario"
	"github.com/eppspec/eppspec/internal/scenario/runner"
)

// printCost states what a run of all the cases that apply would cost, since some
// registries ration writes and penalise refusals.
func (d *Doctor) printCost() {
	if d.Library == nil {
		return
	}
	env, limits := runner.Env(d.client), d.client.Target.Limits
	applicable := slices.DeleteFunc(slices.Clone(d.Library.Cases), func(c *scenario.Case) bool {
		return slices.ContainsFunc(c.Needs, func(need scenario.Need) bool { return !need.Holds(env) })
	})
	cost := d.Library.TotalCost(applicable, d.client.Target)
	detail := fmt.Sprintf("a full run of %s sends about %s and gets about %s",
		term.Count(len(applicable), "case"), term.Count(cost.Writes, "write"), term.Count(cost.Refusals, "refusal"))
	switch {
	case limits.Writes > 0 && limits.Writes < cost.Writes, limits.Refusals > 0 && limits.Refusals < cost.Refusals:
		detail += "; it skips the cases that do not fit in limits.writes and limits.refusals"
	case !d.client.Budgeted():
		detail += "; if the registry has a quota for either, set limits.writes or limits.refusals"
	}
	d.pass("cost", "%s", detail)
}

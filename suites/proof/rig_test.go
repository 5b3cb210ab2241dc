package proof

import (
	"cmp"
	"flag"
	"fmt"
	"hash/fnv"
	"os"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/eppspec/eppspec/internal/client"
	"github.com/eppspec/eppspec/internal/dialect"
	"github.com/eppspec/eppspec/internal/sandbox"
	"github.com/eppspec/eppspec/internal/scenario"
	"github.com/eppspec/eppspec/internal/scenario/runner"
	"github.com/eppspec/eppspec/internal/testutil"
	"github.com/eppspec/eppspec/report"
)

var (
	exhaustive = flag.Bool("exhaustive", false, "run every case under every fault and spelling, not a sample")
	update     = flag.Bool("update", false, "run every case under each fault, and rewrite testdata/faults")
)

func TestMain(m *testing.M) {
	// The runs make much garbage and keep little.
	debug.SetGCPercent(400)
	testutil.RunWithTempState(m)
}

func must[T any](value T, err error) func(*testing.T) T {
	return func(t *testing.T) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

// libraries holds a loader for each dialect, so that its files are read once.
var libraries sync.Map

func library(t *testing.T, dialectName string) *scenario.Library {
	t.Helper()
	load, _ := libraries.LoadOrStore(dialectName, sync.OnceValues(func() (*scenario.Library, error) { return scenario.Load(dialectName, nil, nil) }))
	return must(load.(func() (*scenario.Library, error))())(t)
}

// rig is a sandbox of its own with a runner that is logged in to it.
type rig struct {
	setting
	t       *testing.T
	server  *sandbox.Server
	target  string
	library *scenario.Library
	client  *client.Client
	runner  *runner.Runner
	// clock is set where the policy leaves actions pending.
	clock *patientClock
}

// serve starts the setting's sandbox, and sends it nothing.
func (s setting) serve(t *testing.T, faults ...string) *rig {
	t.Helper()
	dir := t.TempDir()
	config := sandbox.Config{
		Dialect: s.dialectName(), Listen: s.schemeName() + "://127.0.0.1:0" + s.path, Limits: s.limits,
		Without: s.without, Spelling: s.spelling, Faults: faults, Habits: s.habits, Manner: s.manner,
	}
	if s.layers != nil {
		config.Layers = s.layers()
	}
	if s.policy != "" {
		path := filepath.Join(dir, "policy.yaml")
		if err := os.WriteFile(path, []byte(s.policy), 0o600); err != nil {
			t.Fatal(err)
		}
		config.Policy = must(sandbox.ReadPolicy(config.Dialect, path))(t)
	}
	r := &rig{setting: s, t: t, target: filepath.Join(dir, "target.yaml"), library: library(t, config.Dialect)}
	if policy := config.Policy; policy != nil && (policy.Pending.Create || policy.Pending.Delete) {
		r.clock = newPatientClock()
		// How far that clock strays from the real one depends on the machine's speed, and ICANN allows 30 seconds.
		r.warns = append(slices.Clone(s.warns), "rst.epp-02.greeting")
		config.Clock, config.Layers = r.clock.read, append(config.Layers, r.clock.layer())
	}
	if s.configure != nil {
		s.configure(&config)
	}
	r.server = must(sandbox.Start(config))(t)
	t.Cleanup(r.server.Close)
	if err := r.server.WriteTarget(r.target); err != nil {
		t.Fatal(err)
	}
	r.client = r.newClient()
	// Only a fault's record is made from transcripts.
	r.runner = must(runner.New(t.Context(), r.client, r.library, runner.Options{NoTranscripts: !*update}))(t)
	return r
}

// newClient reads the sandbox's target as a user's would be. Each is a run of its own.
func (r *rig) newClient() *client.Client {
	loaded := must(dialect.LoadTarget(r.target, ""))(r.t)
	if r.adjust != nil {
		r.adjust(loaded)
	}
	return must(client.New(loaded, client.Options{}))(r.t)
}

// run plays cases as `eppspec run` does, from the first login to the last logout.
func (r *rig) run(cases []*scenario.Case) *report.Result {
	r.t.Helper()
	if err := r.runner.Start(r.t.Context()); err != nil {
		r.t.Fatal(err)
	}
	records := r.runner.Run(r.t.Context(), cases, nil)
	result := r.runner.Finish(r.t.Context())
	result.Cases = records
	return result
}

// explain says why a case did not pass.
func explain(outcome report.Case) string {
	text := fmt.Sprintf("%s %s (%s) %s", outcome.Status, outcome.ID, outcome.Source, outcome.Reason)
	for _, f := range outcome.Findings[:min(len(outcome.Findings), 3)] {
		text += fmt.Sprintf("\n  step %d, %s: expected %s, got %s. %s", f.Step, f.Subject, f.Expected, f.Actual, f.Note)
	}
	return text
}

func matchesAny(globs []string, id string) bool {
	return slices.ContainsFunc(globs, func(glob string) bool { return scenario.Matches(glob, id) })
}

func where(cases []*scenario.Case, keep func(*scenario.Case) bool) []*scenario.Case {
	return slices.DeleteFunc(slices.Clone(cases), func(c *scenario.Case) bool { return !keep(c) })
}

// sample picks the ids of n cases. Each is ranked by a hash of the seed and its own
// id, so adding a case to the library seldom changes which are picked.
func sample(cases []*scenario.Case, seed string, n int) map[string]bool {
	ranks := map[*scenario.Case]uint64{}
	for _, c := range cases {
		hash := fnv.New64a()
		// The seed comes last, since FNV barely mixes its final bytes.
		_, _ = hash.Write([]byte(strings.Join([]string{c.ID, seed, "sample"}, "/")))
		ranks[c] = hash.Sum64()
	}
	ranked := slices.SortedFunc(slices.Values(cases), func(a, b *scenario.Case) int { return cmp.Compare(ranks[a], ranks[b]) })
	picked := map[string]bool{}
	for _, c := range ranked[:min(n, len(ranked))] {
		picked[c.ID] = true
	}
	return picked
}

func (r *rig) casesNamed(ids ...string) (cases []*scenario.Case) {
	for _, id := range ids {
		cases = append(cases, where(r.library.Cases, func(c *scenario.Case) bool { return c.ID == id })...)
	}
	return cases
}

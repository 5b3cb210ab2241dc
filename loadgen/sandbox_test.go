package loadgen

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/eppspec/eppspec/internal/sandbox"
	"github.com/eppspec/eppspec/internal/sandbox/spelling"
	"github.com/eppspec/eppspec/internal/target"
	"github.com/eppspec/eppspec/report"
)

// paced returns options under which the same 150 commands fall due on any machine.
func paced(mix string) Options {
	o := Defaults()
	o.Mix, o.Sessions, o.Rate, o.Duration, o.Seed = mix, 4, "150", time.Second, 1
	return o
}

// againstSandbox also checks that the load leaves the registry as it found it.
func againstSandbox(t *testing.T, config sandbox.Config, o Options) (*report.Result, sandbox.Counts) {
	t.Helper()
	server, err := sandbox.Start(config)
	if err != nil {
		t.Fatal(err)
	}
	defer server.Close()
	o.Target = filepath.Join(t.TempDir(), "target.yaml")
	if err := server.WriteTarget(o.Target); err != nil {
		t.Fatal(err)
	}
	before := len(server.Objects())
	result, err := Run(t.Context(), o)
	if err != nil {
		t.Fatal(err)
	}
	equal(t, "objects", len(server.Objects()), before)
	equal(t, "leftovers", fmt.Sprint(result.Leftovers), "[]")
	equal(t, "stopped", result.Stopped, "")
	return result, server.Counts()
}

// faultless allows for commands that a slow machine could not send in time.
func faultless(t *testing.T, result *report.Result) {
	t.Helper()
	for _, group := range result.Errors {
		if group.Kind != report.Unsent {
			t.Errorf("%+v\n%+v", group, group.Example)
		}
	}
}

func sent(result *report.Result, name string) int {
	return int(result.Commands[name].Count - result.Commands[name].Unsent)
}

func TestCountsEqualTheServersOwn(t *testing.T) {
	t.Parallel()
	o := paced("check=4,info,create=2,update,renew=2,delete,poll,hello")
	o.Registrars, o.Pipeline, o.NamesPerCheck, o.Existing = 2, 3, 3, 0.5
	result, counts := againstSandbox(t, sandbox.Config{}, o)
	faultless(t, result)
	equal(t, "due", result.Total().Count, 150)
	for _, name := range []string{"check", "update", "renew", "poll", "hello"} {
		if sent(result, name) == 0 || sent(result, name) != counts.Commands[name] {
			t.Errorf("%s: %d, and the server counted %d", name, sent(result, name), counts.Commands[name])
		}
	}
	setUp := o.Registrars * (o.Domains + len(target.DefaultPolicy().DomainContacts))
	equal(t, "creates", sent(result, "create")+setUp, counts.Commands["create"])
	equal(t, "deletes", counts.Commands["delete"], counts.Commands["create"])
	equal(t, "read back", int(result.ReadBack.Found), sent(result, "create")-sent(result, "delete"))
}

func TestChecksAloneSendNothingElse(t *testing.T) {
	t.Parallel()
	o := checks(3, "", 200*time.Millisecond)
	result, counts := againstSandbox(t, sandbox.Config{Listen: "tcp://127.0.0.1:0"}, o)
	faultless(t, result)
	want := map[string]int{"login": 3, "logout": 3}
	if sent(result, "check") > 0 {
		want["check"] = sent(result, "check")
	}
	equal(t, "commands", fmt.Sprint(counts.Commands), fmt.Sprint(want))
}

func TestEverySpellingAndPolicyRunsClean(t *testing.T) {
	t.Parallel()
	policy := target.DefaultPolicy()
	policy.MinNameServers, policy.AuthInfo.OnCreate, policy.Pending.Create, policy.Pending.Delete = 2, false, true, true
	configs := map[string]sandbox.Config{"pending": {Policy: &policy}, "session limit": {Limits: target.Limits{Sessions: 4}}}
	for _, name := range spelling.Names() {
		configs[name] = sandbox.Config{Spelling: name}
	}
	for name, config := range configs {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			o := paced("check,info,create,update,renew,delete,poll,hello,login")
			o.Rate, o.Duration, o.Existing, o.Domains = "120", 400*time.Millisecond, 0.5, 2
			result, counts := againstSandbox(t, config, o)
			faultless(t, result)
			equal(t, "messages left", counts.QueuedMessages, 0)
		})
	}
}

func TestOwnCommands(t *testing.T) {
	t.Parallel()
	o := paced("peek,make,touch")
	for name, content := range map[string]string{
		"peek": `<?xml version="1.0"?><epp><command><check><host:check><host:name>ns{{number}}.{{ existing }}</host:name></host:check></check>` +
			`<clTRID>fixed</clTRID></command></epp>`,
		"make": `<create><domain:create><domain:name>{{name}}</domain:name><domain:authInfo><domain:pw>Long-enough-42x</domain:pw></domain:authInfo></domain:create></create>`,
		"touch": `<update><domain:update><domain:name>{{existing}}</domain:name>` +
			`<domain:chg><domain:authInfo><domain:pw>Long-enough-{{number}}x</domain:pw></domain:authInfo></domain:chg></domain:update></update>`,
	} {
		o.Templates = append(o.Templates, Template{Name: name, Text: []byte(content)})
	}
	result, counts := againstSandbox(t, sandbox.Config{}, o)
	faultless(t, result)
	equal(t, "checks and updates", fmt.Sprint(counts.Commands["check"], counts.Commands["update"]), fmt.Sprint(sent(result, "peek"), sent(result, "touch")))
	equal(t, "read back", result.ReadBack.Found, result.Commands["make"].OK)
}

func racing() Options {
	o := Defaults()
	o.Race, o.Rounds, o.Sessions, o.Duration = true, 12, 5, time.Hour
	return o
}

func TestEachRoundOfARaceHasOneWinner(t *testing.T) {
	t.Parallel()
	result, _ := againstSandbox(t, sandbox.Config{}, racing())
	var wins int64
	for _, winner := range result.Race.Winners {
		wins += winner.Wins
	}
	equal(t, "rounds, wins, creates, found", fmt.Sprint(result.Race.Rounds, wins, result.Commands["create"].OK, result.ReadBack.Found), "12 12 60 12")
	equal(t, "verdict", result.Verdict(), report.Passed)
}

func TestFaultsOfConcurrencyAreCaught(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		fault   string
		options Options
		want    string
	}{
		{"lost-write", paced("create"), "the server lost"},
		{"lost-write", paced("delete"), "the server lost"},
		{"crossed-reply", paced("check"), "wrongly"},
		{"crossed-reply", paced("create"), "wrongly"},
		{"double-winner", racing(), "12 rounds of the race had more than one winner"},
	} {
		t.Run(c.fault, func(t *testing.T) {
			t.Parallel()
			c.options.Thresholds = []string{"errors<=100%"}
			result, _ := againstSandbox(t, sandbox.Config{Faults: []string{c.fault}}, c.options)
			equal(t, "verdict", result.Verdict(), report.Failed)
			contains(t, "the failures", strings.Join(result.Failures(), "; "), c.want)
		})
	}
}

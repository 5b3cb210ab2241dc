package proof

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"maps"
	"slices"
	"testing"

	"github.com/eppspec/eppspec/internal/sandbox/fault"
	"github.com/eppspec/eppspec/internal/scenario"
	"github.com/eppspec/eppspec/internal/testutil"
	"github.com/eppspec/eppspec/internal/testutil/reporttest"
	"github.com/eppspec/eppspec/report"
)

// problemsUnder plants faults in one sandbox, and plays the cases that their records name.
func problemsUnder(t *testing.T, faults ...string) []report.Problem {
	recorded := record{}
	for _, name := range faults {
		maps.Copy(recorded, readRecord(t, name))
	}
	all := fault.All()
	first := all[slices.IndexFunc(all, func(bug fault.Fault) bool { return bug.Name == faults[0] })]
	r := settingFor(t, first).serve(t, faults...)
	r.hurry()
	r.runner.Options.NoTranscripts, r.runner.Options.NoRetries = false, true
	return r.run(where(r.library.Cases, func(c *scenario.Case) bool { return recorded[c.ID] != "" })).Problems()
}

// drawFaults picks faults whose records share no case, so that each failure has one cause.
// They are ranked by a hash, so that a new fault changes few of the sets.
func drawFaults(t *testing.T, seed uint64, count int) (faults []string, causes map[string]string) {
	rank := func(bug fault.Fault) string { return fmt.Sprintf("%x", sha256.Sum256(fmt.Append(nil, seed, bug.Name))) }
	causes = map[string]string{}
	for _, bug := range slices.SortedFunc(slices.Values(fault.All()), func(a, b fault.Fault) int { return cmp.Compare(rank(a), rank(b)) }) {
		name := bug.Name
		if len(faults) == count || trials[name] != (trial{only: trials[name].only}) || settingFor(t, bug).name != settings()[0].name {
			continue
		}
		ids := slices.Collect(maps.Keys(readRecord(t, name)))
		if slices.ContainsFunc(ids, func(id string) bool { return causes[id] != "" }) {
			continue
		}
		faults = append(faults, name)
		for _, id := range ids {
			causes[id] = name
		}
	}
	return faults, causes
}

func TestProblemsOfPlantedFaults(t *testing.T) {
	testutil.Long(t)
	t.Parallel()
	const sets, faultsInASet = 40, 8
	var pairs reporttest.Pairs
	found, failures := 0, 0
	for seed := range uint64(sets) {
		faults, causes := drawFaults(t, seed, faultsInASet)
		problems := problemsUnder(t, faults...)
		pairs.Add(problems, causes)
		found += len(problems)
		for _, problem := range problems {
			failures += len(problem.Cases)
		}
	}
	t.Logf("%d failures of %d faults make %d problems: precision %.2f, recall %.2f",
		failures, sets*faultsInASet, found, pairs.Precision(), pairs.Recall())
	if pairs.Precision() < 0.85 || pairs.Recall() < 0.85 || found > sets*faultsInASet*3/2 {
		t.Error("the problems are too far from the faults")
	}
}

func TestSeverityOfPlantedFaults(t *testing.T) {
	t.Parallel()
	for name, want := range map[string]string{
		"transfer-authinfo-unchecked": "security", "wrong-authinfo-2201": "minor", "wrong-password-2201": "minor",
		"domain-authinfo-leak": "security", "check-before-login": "security", "client-certificate-optional": "security",
		"contact-update-clears-fax": "data-loss", "host-ipv6-lost": "data-loss", "update-half-applied": "data-loss",
		"bom-refused": "interoperability", "unknown-element-ignored": "minor",
		"token-optional": "security", "fred-list-of-all-registrars": "security", "fred-hidden-data-shown": "security",
		"https-counted-ids": "security", "fred-glue-ipv6-lost": "data-loss", "fred-message-in-resdata": "interoperability",
		"update-removal-ignored": "interoperability", "restore-drops-server-hold": "data-loss", "transfer-leaves-hosts": "security",
	} {
		if problems := problemsUnder(t, name); len(problems) == 0 || problems[0].Severity != want {
			t.Errorf("%s is %s, but: %+v", name, want, problems)
		}
	}
}

func TestTitlesOfPlantedFaults(t *testing.T) {
	t.Parallel()
	for name, want := range map[string]string{
		"refused-login-opens-session":       "security: A domain check succeeds without a login",
		"server-status-accepted":            "security: A domain update succeeds with a status that only the server may set",
		"tls-downgrade":                     "security: The server's TLS version is TLS 1.2, not TLS 1.3 or later",
		"host-attribute-makes-foreign-host": "interoperability: After a domain update, an info finds an object that must not exist",
		"client-certificate-optional":       "security: A login succeeds without an acceptable client certificate",
		"token-unchecked":                   "security: A domain create with allocationToken succeeds with a token that does not apply",
		"host-attribute-wipes-glue":         "data-loss: A domain update erases the address of a host",
		"greeting-without-dcp":              "interoperability: The greeting lacks <dcp>",
		"cltrid-lost-on-error":              "interoperability: Replies lack <clTRID>",
		"repp-missing-is-404":               "interoperability: A domain GET request is answered with HTTP 404 Not Found, not HTTP 200",
		"repp-cltrid-header-lost":           "interoperability: The server sends no header X-REPP-cltrid",
	} {
		if problems := problemsUnder(t, name); len(problems) != 1 || problems[0].Severity+": "+problems[0].Title != want {
			t.Errorf("%s is not the one problem %q, but: %+v", name, want, problems)
		}
	}
}

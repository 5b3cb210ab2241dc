package sandbox

import (
	client "github.com/eppspec/eppspec/internal/dialect"
	"github.com/eppspec/eppspec/internal/epp"
	"github.com/eppspec/eppspec/internal/sandbox/fred"
	"github.com/eppspec/eppspec/internal/target"
)

func init() {
	dialects["fred"] = dialect{zone: "example", policy: policyOf("fred"), prefixes: epp.FREDPrefixes, install: fred.Install}
	dialects["eis"] = dialect{zone: "example", policy: policyOf("eis"), prefixes: epp.EISPrefixes, install: fred.InstallEIS}
}

// policyOf gives the default that targets of a dialect are read with, since the
// sandbox's target states only what differs from it.
func policyOf(name string) func() target.Policy {
	return func() target.Policy {
		known, _ := client.Named(name) // both are built in
		return known.Policy
	}
}

// checkScheme refuses to serve what no target could reach.
func checkScheme(name, scheme string) error {
	known, err := client.Named(name)
	if err != nil {
		return err
	}
	return known.CheckScheme(scheme)
}

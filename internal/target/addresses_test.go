package target

import (
	"strings"
	"testing"
)

func TestPublicName(t *testing.T) {
	for host, want := range map[string]bool{
		"epp.registry.example": true, "epp.registry.example.": true,
		"localhost": false, "epp.localhost": false, "staging": false, "192.0.2.7": false, "[2001:db8::7]": false,
	} {
		address, err := ParseURL(host)
		if err != nil {
			t.Fatal(err)
		}
		if got := (&Target{Address: address, OptIn: []OptIn{PublicDNS}}).PublicName(); got != want {
			t.Errorf("%s: got %v", host, got)
		}
		if (&Target{Address: address}).PublicName() {
			t.Errorf("%s may be looked up without the opt-in", host)
		}
	}
}

func TestListedAddresses(t *testing.T) {
	address, err := ParseURL("epp.registry.example:7700")
	if err != nil {
		t.Fatal(err)
	}
	listed := &Target{Address: address, Values: map[string]string{"addresses": "192.0.2.7, 2001:db8::7 [2001:db8::8]\n[2001:db8::9]:701 node.example:702"}}
	const want = "192.0.2.7:7700 [2001:db8::7]:7700 [2001:db8::8]:7700 [2001:db8::9]:701 node.example:702"
	if got := strings.Join(listed.ListedAddresses(), " "); got != want {
		t.Errorf("got %s", got)
	}
}

package target

import (
	"strings"

	"golang.org/x/net/idna"
)

// nameValues are the values that the built-in cases send as a domain name.
var nameValues = []string{"premium_name", "reserved_name", "claims_name", "mark_name"}

// normalizeNames writes them as A-labels, as the zone is. A slip in one would
// otherwise be refused by the server, and reported as the server's fault.
func (t *Target) normalizeNames() error {
	for _, key := range nameValues {
		if t.Values[key] == "" {
			continue
		}
		name, err := NormalizeZone(t.Values[key])
		if err != nil || !strings.Contains(name, ".") {
			return t.Where("values", key).Errorf("%s must be a whole domain name, such as sample.%s", key, t.Zone)
		}
		t.Values[key] = name
	}
	if written := t.Values["idn_label"]; written != "" {
		label, err := idna.Lookup.ToASCII(written)
		if err != nil || strings.Contains(label, ".") || !strings.HasPrefix(label, "xn--") {
			return t.Where("values", "idn_label").Errorf("idn_label must be one internationalized label, without the zone")
		}
		t.Values["idn_label"] = label
	}
	return nil
}

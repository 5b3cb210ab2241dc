package target

import (
	"strings"
	"testing"
)

func TestNamesAmongValues(t *testing.T) {
	const head = "url: localhost\nzone: example\nregistrars: [{id: REG-A, password: sesame-42}]\nvalues:\n  "
	for line, want := range map[string]string{
		"claims_name: Prüfung.Example.": "xn--prfung-4ya.example",
		"premium_name: gold.example":    "gold.example",
		"idn_label: PRÜFUNG":            "xn--prfung-4ya",
		"idn_label: XN--prfung-4ya":     "xn--prfung-4ya",
		"own_name: Kept As Typed":       "Kept As Typed",
	} {
		key, _, _ := strings.Cut(line, ":")
		if loaded, err := load(t, head+line, nil); err != nil {
			t.Errorf("%s: %v", line, err)
		} else if loaded.Values[key] != want {
			t.Errorf("%s is read as %q, want %q", line, loaded.Values[key], want)
		}
	}
	for _, line := range []string{"reserved_name: gold", "mark_name: two words.example", "idn_label: prüfung.example", "idn_label: plain"} {
		key, _, _ := strings.Cut(line, ":")
		if _, err := load(t, head+line, nil); err == nil || !strings.Contains(err.Error(), "t.yaml:5: "+key+" must be") {
			t.Errorf("%s: got the error %v", line, err)
		}
	}
}

package epp_test

import (
	"testing"

	"github.com/eppspec/eppspec/internal/epp"
	"github.com/eppspec/eppspec/internal/epp/xmltree"
)

func TestReversible(t *testing.T) {
	update := func(parts string) string {
		return "<update><d:update><d:name>a.example</d:name>" + parts + "</d:update></update>"
	}
	const hold = `<d:add><d:status s="clientHold"/></d:add>`
	for body, want := range map[string]bool{
		update(hold): true,
		update(`<d:rem><d:status s="clientHold"/></d:rem><d:chg/>`):    true,
		`<transfer op="request"><d:transfer/></transfer>`:              true,
		`<transfer op="cancel"><d:transfer/></transfer>`:               true,
		`<transfer op="approve"><d:transfer/></transfer>`:              false,
		update(hold + "<d:chg><d:authInfo/></d:chg>"):                  false,
		update(`<d:add><d:ns/><d:status s="clientHold"/></d:add>`):     false,
		update(hold) + "<extension><d:other/></extension>":             false,
		"<renew><d:renew><d:name>a.example</d:name></d:renew></renew>": false,
		"<update/>": false,
		"":          false,
	} {
		root, err := xmltree.Parse([]byte(`<epp xmlns="` + epp.NS + `" xmlns:d="urn:d"><command>` + body + "</command></epp>"))
		if err != nil {
			t.Fatal(err)
		}
		if got := (epp.Command{Root: root}).Reversible(); got != want {
			t.Errorf("%s: got %v", body, got)
		}
	}
}

package scenario

import (
	"fmt"
	"testing"

	"github.com/eppspec/eppspec/internal/dialect"
	"github.com/eppspec/eppspec/internal/files/yamlfile"
)

func TestClaimsAreWorkedOut(t *testing.T) {
	const transfer = `<transfer op="%s"><domain:transfer><domain:name>{{d.name}}</domain:name></domain:transfer></transfer>`
	const check = `<check><domain:check><domain:name>%s</domain:name></domain:check></check>`
	sending := func(format, value string) string { return "steps: [{send: '" + fmt.Sprintf(format, value) + "'}]" }
	for text, want := range map[string]Claims{
		sending(check, "{{d.name}}"):                                  {},
		sending(check, "a.example"):                                   {Prepared: true},
		sending(transfer, "query"):                                    {},
		sending(transfer, "request"):                                  {FillsQueue: true},
		"steps: [{poll: d, when: tls}]":                               {ReadsQueue: true},
		"steps: [{http: GET /messages}]":                              {ReadsQueue: true},
		"steps: [{info: d}]\nalone: true":                             {Account: true},
		"steps: [{info: d, capture: {b: //fee:balance}}]":             {Account: true},
		"steps: [{send: <login><newPW>x</newPW></login>, when: tls}]": {Account: true},
		"steps: [{info: d}]\nneeds: ['opt-in:failed-logins']":         {FailsLogin: true},
		"steps: [{connect: login}, {connect: login}, {connect: login, conn: two}, {connect: login, as: b}]": {Connections: 2},
	} {
		documents, err := yamlfile.Parse("s.yaml", []byte("id: x\ngiven: {d: domain}\n"+text))
		if err != nil {
			t.Fatal(err)
		}
		library, err := Compile(dialect.IETF, []File{{Documents: documents}})
		if err != nil {
			t.Fatal(err)
		}
		if got := library.Cases[0].Claims; got != want {
			t.Errorf("%s: got %+v, want %+v", text, got, want)
		}
	}
}

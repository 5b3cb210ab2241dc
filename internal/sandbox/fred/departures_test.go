package fred_test

import (
	"bytes"
	"strings"
	"testing"

	"github.com/eppspec/eppspec/internal/client"
	"github.com/eppspec/eppspec/internal/epp"
	"github.com/eppspec/eppspec/internal/sandbox"
	"github.com/eppspec/eppspec/internal/sandbox/core"
	"github.com/eppspec/eppspec/report"
)

// stockHabits adds those departures of a real FRED that the sandbox does not share.
func stockHabits(next core.Handler) core.Handler {
	return func(request *core.Request) *core.Response {
		name := request.Object().Get("name")
		if name != nil && bytes.Contains(request.Raw, []byte(strings.TrimSuffix(name.Text, ".example")+"<!--")) {
			name.Text = strings.TrimSuffix(name.Text, ".example")
		}
		if bytes.Contains(request.Raw, []byte(`op=" req "`)) {
			request.Verb().Set("op", "ack")
		}
		for element := range request.Object().Walk() {
			if element.Text == "127.0.0.1" {
				element.Text = "192.0.2.1"
			}
		}
		response := next(request)
		if len(request.Raw) > 8192 {
			response.Withheld, response.Close = true, true
		}
		if name != nil && name.Text != name.Token() {
			response.Data().Get("cd", "name").Set("avail", "0")
		}
		if value := response.Response().Get("result", "extValue", "value"); value != nil && response.Code() == epp.ParameterMissing {
			value.Children = nil
		}
		return response
	}
}

func TestAStockFREDDrawsOnlyWarnings(t *testing.T) {
	t.Parallel()
	departs := map[string]bool{
		"rfc5730.xml.value.around-comment": true, "rfc5730.xml.value.padded": true, "rfc5730.xml.tag.padded-attribute": true,
		"rfc5730.every-reply.schema-valid": true, "rfc5734.frame.long": true, "fred.nsset.create.refused.loopback-glue": true,
	}
	r := newRig(t, sandbox.Config{Dialect: "fred", Layers: []core.Layer{{Commands: stockHabits}}})
	result := r.play(func(string, *client.Exchange) {})
	for _, c := range result.Cases {
		if c.Status == report.Fail || c.Status == report.Blocked || departs[c.ID] && c.Status != report.Warn {
			t.Errorf("%s: %s %s", c.ID, c.Status, c.Reason)
		}
		delete(departs, c.ID)
	}
	if len(departs) > 0 || len(result.Leftovers) > 0 {
		t.Errorf("%v did not run, and %v is left", departs, result.Leftovers)
	}
}

package ietf

import (
	"slices"
	"strings"

	"github.com/eppspec/eppspec/internal/epp"
	"github.com/eppspec/eppspec/internal/sandbox/core"
	"github.com/eppspec/eppspec/internal/xmltree"
)

const changePollXML core.Space = epp.ChangePollNS

// suspendedPrefix starts the names that the registry puts on hold as soon as they
// are created, which is its one occasion for a message of RFC 8590.
const suspendedPrefix = "suspended-"

func init() {
	extensions["change-poll"] = func(s *store) {
		s.Offer(epp.ChangePollNS)
		s.Values["changed_prefix"] = suspendedPrefix
		s.Wrap("domain:create", s.suspendNew)
	}
}

func (s *store) suspendNew(c *core.Call, next core.Operation) error {
	if err := next(c); err != nil {
		return err
	}
	if d := s.domains[c.Data.First().Text]; strings.HasPrefix(d.id, suspendedPrefix) {
		transaction := "REGISTRY-" + s.NextID()
		s.reportChange(c, d, "before", transaction)
		d.statuses = append(slices.Clone(d.statuses), status{value: "serverHold"})
		s.reportChange(c, d, "after", transaction)
	}
	return nil
}

func (s *store) reportChange(c *core.Call, d *domain, state, transaction string) {
	shown := *d
	shown.authInfo = ""
	change := changePollXML.New("changeData",
		changePollXML.Leaf("operation", "update"), changePollXML.Time("date", c.Now), changePollXML.Leaf("svTRID", transaction),
		changePollXML.Leaf("who", "Abuse desk"), changePollXML.Leaf("caseId", transaction).Set("type", "custom").Set("name", "abuse"),
		changePollXML.Leaf("reason", "The name is on a watch list")).Set("state", state)
	s.Notify(d.sponsor, core.Message{
		Queued: c.Now, Text: "The registry has changed a domain.", Data: shown.info(true, "all"), Extensions: []*xmltree.Node{change},
	})
}

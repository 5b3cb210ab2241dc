package fault

import (
	"github.com/eppspec/eppspec/internal/epp"
	"github.com/eppspec/eppspec/internal/epp/xmltree"
	"github.com/eppspec/eppspec/internal/sandbox/core"
)

// These occur only sometimes, as bugs of concurrency do.
const oneIn = 10

func init() {
	stateful("lost-write", "Acknowledges every tenth domain create and does not keep it.", "domain:create", func() bug {
		creates := 0
		return func(x *exchange) *core.Response {
			if x.ask(x.Session.Client, "info").Code() != epp.ObjectMissing {
				return x.serve()
			}
			creates++
			if creates%oneIn != 0 {
				return x.serve()
			}
			return created(x)
		}
	})
	stateful("crossed-reply", "Answers every tenth domain check or info with the data of the one before.",
		"domain:check domain:info", crossReplies)
	around("double-winner", "Tells a second client too that it has created a domain.",
		"domain:create", func(x *exchange) *core.Response {
			if reply := x.serve(); reply.Code() != epp.ObjectExists {
				return reply
			}
			return created(x)
		})
}

// created claims a create that did not happen.
func created(x *exchange) *core.Response {
	space, now := x.space(), x.registry.Clock()
	return withData(x.answer(epp.OK), space.New("creData", space.Leaf("name", x.Object().First().Token()),
		space.Time("crDate", now), space.Time("exDate", core.AddMonths(now, 12))))
}

// crossReplies keeps the right clTRID, so only the object's name reveals it.
func crossReplies() bug {
	served, earlier := map[string]int{}, map[string]*xmltree.Node{}
	return func(x *exchange) *core.Response {
		reply := x.serve()
		data := reply.Data()
		if data == nil {
			return reply
		}
		served[x.key]++
		if served[x.key]%oneIn == 0 {
			reply.Response().Get("resData").Children[0] = earlier[x.key]
		}
		earlier[x.key] = data.Clone()
		return reply
	}
}

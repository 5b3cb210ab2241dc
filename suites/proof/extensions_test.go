package proof

import (
	"github.com/eppspec/eppspec/internal/epp"
	"github.com/eppspec/eppspec/internal/sandbox/core"
)

// The setting "default" has every extension on, and "tcp" has all of them off.
func init() {
	declare(
		setting{name: "sunrise", scheme: "tcp", layers: plainDNSSEC, quick: []string{"rfc5910.*", "rfc8334.*", "rfc8748.check.*"}, policy: `
dnssec: key
launch: {phase: sunrise, applications: true}
`},
		setting{name: "landrush", scheme: "tcp", quick: []string{"rfc8334.*", "rfc8748.check.*"}, policy: `
launch: {phase: claims, name: landrush, applications: true}
`},
	)
	trials["mark-signature-unchecked"] = trial{setting: "sunrise"}
	trials["fee-grace-unstated"] = trial{advisory: true}
	const missing = "no general damage takes one attribute away; the fault "
	unbreakable["rfc8748.create.grace-period @grace-period"] = missing + "fee-grace-unstated trips it"
	unbreakable["rfc8807.events.attributes @exDate"] = missing + "login-expiry-undated trips it"
	unbreakable["rfc8807.events.attributes 'stat'"] = missing + "login-event-unnamed trips it"
	unbreakable["rfc8807.events.attributes 'cipher'"] = missing + "login-cipher-unnamed trips it"
	unbreakable["rfc8590.message.attributes [not(@"] = missing + "change-unexplained trips it"
	unbreakable["rfc8590.message.attributes 'create'"] = "no general damage names another operation; the fault change-before-create trips it"
}

// plainDNSSEC has neither maxSigLife nor urgent updates.
func plainDNSSEC() []core.Layer {
	return []core.Layer{{Commands: func(next core.Handler) core.Handler {
		return func(request *core.Request) *core.Response {
			for element := range request.Root.Walk() {
				if element.Is(epp.SecDNSNS, "maxSigLife") || element.Is(epp.SecDNSNS, "update") && core.Truth(element.Attr("urgent")) {
					// A command that cannot be valid is refused, and changes nothing.
					element.Local = "unsupported"
					response := next(request)
					result := response.Response().Get("result").Set("code", "2102")
					result.Children = result.Children[:1]
					return response
				}
			}
			return next(request)
		}
	}}}
}

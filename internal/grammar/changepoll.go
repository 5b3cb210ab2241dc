package grammar

import "github.com/eppspec/eppspec/internal/epp"

// changePollGrammar is RFC 8590.
func changePollGrammar() vocabulary {
	operation := oneOf("create renew transfer update delete restore autoRenew autoDelete autoPurge custom")
	return vocabulary{"changePoll", epp.ChangePollNS, elements{"changeData": holds(
		one("operation", operation.with(may("op", freeText))),
		one("date", dateTime), one("svTRID", transactionID), one("who", line(1, 255)),
		optional("caseId", freeText.with(must("type", oneOf("udrp urs custom")), may("name", freeText))),
		optional("reason", reason),
	).with(may("state", oneOf("before after")))}}
}

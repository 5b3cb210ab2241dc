package main

import "testing"

// A server may refuse a registered name in capitals with a code other than 2302.
func TestRunKeepsADomainWhoseOtherSpellingWasRefused(t *testing.T) {
	target := serve(t, "--fault", "duplicate-domain-2306")
	eppspec(t, "run", "--target", target, "--only", "rfc5731.name.case-in-create", "--only", "rfc5731.check.registered.*").expect(exitOK)
}

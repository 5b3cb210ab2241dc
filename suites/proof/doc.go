// Package proof has only tests. They show that the built-in cases pass a correct
// server however it is configured, fail a faulty one, and notice damage to the
// replies that they judge. docs/proof.md gives the method.
package proof

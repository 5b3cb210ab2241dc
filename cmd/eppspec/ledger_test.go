package main

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/eppspec/eppspec/internal/sandbox"
)

// keptContact leaves one contact in the registry, and returns its ledger's name and text.
func (v *venue) keptContact() (name, text string) {
	v.t.Helper()
	const scenario = `
id: own.kept
given: {kept: new-contact}
steps:
  - send: "{{kept.create}}"
`
	v.do(append(v.own(scenario), "--keep")...).expect(0, "kept on request")
	return v.soleLedger()
}

func (v *venue) soleLedger() (name, text string) {
	v.t.Helper()
	files, err := filepath.Glob(filepath.Join(v.ledgerFolder(), "*.jsonl"))
	if err != nil || len(files) != 1 {
		v.t.Fatalf("the ledgers are %v: %v", files, err)
	}
	return filepath.Base(files[0]), readFile(v.t, files[0])
}

func TestAKillBetweenAnyTwoRecordsLosesNoObject(t *testing.T) {
	t.Parallel()
	v := newVenue(t, sandbox.Config{})
	name, text := v.keptContact()
	written, records, _ := strings.Cut(text, "\n")
	written += "\n"
	for record := range strings.Lines(records) {
		written += record
		writeFile(t, v.ledgerFolder(), name, written)
		v.do("cleanup", "--dry-run").expect(0, "the ledger holds 1 item")
	}
	v.do("cleanup").expect(0, "Removed 1 object")
	v.expectSpotless()
}

func TestADamagedLedgerIsCleanedUpOnceItIsMended(t *testing.T) {
	t.Parallel()
	v := newVenue(t, sandbox.Config{})
	name, text := v.keptContact()
	header, records, _ := strings.Cut(text, "\n")
	writeFile(t, v.ledgerFolder(), name, header+"\n{oops\n"+records)
	v.do("cleanup", "--dry-run").expect(1, "damaged at line 2", "Dry run: 1 item cannot be cleaned up")

	intent, _, _ := strings.Cut(records, "\n")
	writeFile(t, v.ledgerFolder(), name, header+"\r\n\r\n"+intent)
	v.do("cleanup").expect(0, "Removed 1 object")
	v.expectSpotless()
}

package cleanup

import (
	"io"

	"github.com/eppspec/eppspec/internal/console"
)

// Write lists all that remains, with the verdict last.
func (o *Outcome) Write(w io.Writer, colour bool) error {
	text := &console.Text{Colour: colour}
	for _, note := range o.Notes {
		text.Taggedf(console.Caution, "NOTE", "%s", note)
	}
	for _, registrar := range o.Restored {
		text.Taggedf(console.Good, "DONE", "the password of %s is the target's again", registrar)
	}
	for _, item := range o.Recorded {
		text.Linef(console.Plain, "%s %s: %s", item.Kind, item.ID, item.Reason)
	}
	waiting := 0
	for _, left := range o.Leftovers {
		tone, tag := console.Bad, "LEFT"
		if left.AwaitsPurge {
			tone, tag, waiting = console.Faint, "WAIT", waiting+1
		}
		text.Taggedf(tone, tag, "%s %s: %s", left.Kind, left.ID, console.Clip(left.Reason, 400))
	}
	text.Gap()
	removed := console.Count(o.Removed, "object")
	switch {
	case o.Dry && !o.Clean():
		text.Linef(console.Bad, "Dry run: %s cannot be cleaned up. Nothing was sent.", console.Count(len(o.Leftovers), "item"))
	case !o.Clean():
		text.Linef(console.Bad, "Removed %s from %s; %d left, and kept in the ledger.", removed, o.URL, len(o.Leftovers)-waiting)
	case len(o.Recorded) > 0:
		text.Linef(console.Strong, "Dry run: the ledger holds %s of %s. Nothing was sent.", console.Count(len(o.Recorded), "item"), console.Count(o.Runs, "run"))
	case waiting > 0:
		text.Linef(console.Good, "Removed %s from %s. Awaiting the registry's purge, and kept for a later clean-up: %d.", removed, o.URL, waiting)
	case o.Removed+len(o.Restored) == 0:
		text.Linef(console.Good, "Nothing to clean up on %s.", o.URL)
	default:
		text.Linef(console.Good, "Removed %s from %s. Nothing is left.", removed, o.URL)
	}
	return text.Print(w)
}

// Package plaintext keeps text from a server or a user from acting on a terminal.
package plaintext

import (
	"strconv"
	"strings"
	"unicode"
)

// Line spells out control characters, line ends included, as escapes.
func Line(text string) string { return escape(text, "") }

// Block is Line for text whose line feeds and tabs are layout.
func Block(text string) string { return escape(strings.ReplaceAll(text, "\r\n", "\n"), "\n\t") }

func escape(text, kept string) string {
	var out strings.Builder
	for _, r := range text {
		if unicode.In(r, unicode.Cc, unicode.Bidi_Control, unicode.Zl, unicode.Zp) && !strings.ContainsRune(kept, r) {
			quoted := strconv.QuoteRuneToASCII(r)
			out.WriteString(quoted[1 : len(quoted)-1])
		} else {
			out.WriteRune(r)
		}
	}
	return out.String()
}

// Package template expands the {{placeholders}} of scenarios and golden replies.
package template

// Value is what a placeholder stands for.
type Value struct {
	Text string
	// Markup is inserted into XML as it is; other text is escaped.
	Markup bool
	// Caseless text matches in any letter case, as domain names do.
	Caseless bool
	// Matcher, when set, makes the value a pattern rather than text.
	Matcher *Matcher
}

// Matcher judges what a reply holds at one place: no value, one, or several.
type Matcher struct {
	Description string
	Accepts     func(found []string) bool
}

// Text makes a plain value.
func Text(text string) Value { return Value{Text: text} }

// Markup makes a value that is XML already.
func Markup(xml string) Value { return Value{Text: xml, Markup: true} }

// Caseless makes a value whose letter case the server may change.
func Caseless(text string) Value { return Value{Text: text, Caseless: true} }

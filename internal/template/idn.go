package template

import "golang.org/x/net/idna"

// punycode writes each label that is not ASCII with the prefix xn--. It checks
// and maps nothing, so that a case can make labels that IDNA forbids.
func punycode(_ Scope, args []Value) (Value, error) {
	encoded, err := idna.Punycode.ToASCII(args[0].Text)
	if err != nil {
		return Value{}, &ValueError{args[0].Text, "a name that Punycode can write"}
	}
	return Caseless(encoded), nil
}

package target

import (
	"net"
	"net/netip"
	"strings"
	"unicode"
)

// PublicName reports whether the URL's host is a name that a run may look up, in
// order to visit each address behind it.
func (t *Target) PublicName() bool {
	host := strings.TrimSuffix(t.Address.Hostname(), ".")
	_, notLiteral := netip.ParseAddr(host)
	return t.Allows(PublicDNS) && notLiteral != nil && strings.Contains(host, ".") && !strings.HasSuffix(host, ".localhost")
}

// ListedAddresses returns values.addresses, each as host and port. The port
// defaults to the URL's.
func (t *Target) ListedAddresses() []string {
	addresses := strings.FieldsFunc(t.Values["addresses"], func(r rune) bool { return r == ',' || unicode.IsSpace(r) })
	for i, written := range addresses {
		if _, _, err := net.SplitHostPort(written); err != nil {
			addresses[i] = net.JoinHostPort(strings.Trim(written, "[]"), t.Address.Port())
		}
	}
	return addresses
}

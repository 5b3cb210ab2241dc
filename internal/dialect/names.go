package dialect

import (
	"crypto/rand"
	"math/big"
	"net/netip"
	"strconv"
	"strings"
	"sync/atomic"

	"github.com/eppspec/eppspec/internal/target"
)

const (
	lowerLetters = "abcdefghijkmnopqrstuvwxyz"
	upperLetters = "ABCDEFGHJKLMNPQRSTUVWXYZ"
	digits       = "23456789"
)

// Names hands out labels and clTRIDs that no other run or registrar uses. All of
// them contain the run's token, by which its objects and messages are known.
type Names struct {
	token           string
	labels, clTRIDs atomic.Uint64
}

// NewNames starts a run with a random token. It is short because a contact id
// has 16 characters, a registry's prefix included.
func NewNames() *Names {
	return NamesFor(pick(lowerLetters, 1) + pick(lowerLetters+digits, 6))
}

// NamesFor continues with a token chosen elsewhere.
func NamesFor(token string) *Names { return &Names{token: token} }

// Token identifies the run.
func (n *Names) Token() string { return n.token }

// Label returns a fresh label of lower-case letters and digits.
func (n *Names) Label() string { return n.token + strconv.FormatUint(n.labels.Add(1), 36) }

// ClTRID returns a fresh client transaction id.
func (n *Names) ClTRID() string {
	return "eppspec-" + n.token + "-" + strconv.FormatUint(n.clTRIDs.Add(1), 10)
}

// Marks reports whether text holds the run's token, in any letter case.
func (n *Names) Marks(text string) bool { return strings.Contains(strings.ToLower(text), n.token) }

// Secret makes up an authInfo or password with every class of character that
// the policy allows.
func Secret(policy target.AuthInfoPolicy) string {
	classes := pick(upperLetters, 1) + pick(lowerLetters, 1) + pick(digits, 2)
	symbols := 0
	if policy.Symbols != "" {
		classes += pick(policy.Symbols, 1)
		symbols = 1
	}
	return classes + pick(upperLetters+lowerLetters+digits, policy.Length-4-symbols)
}

func pick(alphabet string, count int) string {
	choices := []rune(alphabet)
	var picked strings.Builder
	for range count {
		i, _ := rand.Int(rand.Reader, big.NewInt(int64(len(choices)))) // the system's source cannot fail
		picked.WriteRune(choices[i.Int64()])
	}
	return picked.String()
}

// GlueAddress returns the nth address of a network, counting from 1 and
// wrapping before its last.
func GlueAddress(network netip.Prefix, n int) string {
	usable := 1<<min(network.Addr().BitLen()-network.Bits(), 12) - 2
	address := network.Masked().Addr()
	for range max(n-1, 0)%usable + 1 {
		address = address.Next()
	}
	return address.String()
}

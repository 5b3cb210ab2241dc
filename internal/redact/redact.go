// Package redact keeps secrets out of whatever is shown or saved.
package redact

import (
	"encoding/base64"
	"html"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/eppspec/eppspec/internal/epp"
	"github.com/eppspec/eppspec/internal/xmltree"
)

// Mask stands where a secret was.
const Mask = "********"

// indexed is the length of the start by which secrets are looked up. A shorter
// value seen in a frame is masked only there: elsewhere it would hit plain words.
const indexed = 6

// Masker knows a run's secrets. It is safe for concurrent use.
type Masker struct {
	mu    sync.RWMutex
	long  map[string][]string
	short []string
	// echoes are too slow a search for the thousands of plain secrets that a run makes up.
	echoes echoes
}

// Add teaches the masker a secret, in the spellings in which one may be echoed.
func (m *Masker) Add(secret string) {
	if secret == "" || secret == epp.LoginSecMarker {
		return
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	if len(secret) <= longestEcho && len(m.echoes.known) < mostEchoes && strings.ContainsFunc(secret, oftenEscaped) {
		m.echoes.add(secret)
	}
	escaped := xmltree.Escape(secret)
	for _, spelling := range []string{
		secret, xmltree.Collapse(secret), escaped, xmltree.Escape(escaped), html.EscapeString(secret),
		url.QueryEscape(secret), base64.RawStdEncoding.EncodeToString([]byte(secret)),
	} {
		m.index(spelling)
	}
}

// AddLogin is Add for a password, and also covers it as HTTP Basic credentials.
func (m *Masker) AddLogin(id, password string) {
	m.Add(password)
	m.Add(base64.RawStdEncoding.EncodeToString([]byte(id + ":" + password)))
	if password != epp.LoginSecMarker {
		m.mu.Lock()
		defer m.mu.Unlock()
		m.echoes.add(password)
	}
}

func (m *Masker) index(spelling string) {
	if len(spelling) < indexed {
		if spelling != "" && !slices.Contains(m.short, spelling) {
			m.short = append(m.short, spelling)
		}
		return
	}
	if m.long == nil {
		m.long = map[string][]string{}
	}
	if start := spelling[:indexed]; !slices.Contains(m.long[start], spelling) {
		m.long[start] = append(m.long[start], spelling)
	}
}

// Learn adds the secrets that a frame holds.
func (m *Masker) Learn(root *xmltree.Node) {
	// Beyond these bounds, which no real frame nears, a secret is masked in its element only.
	const most, longest = 100, 16 << 10
	count := 0
	for node := range root.Walk() {
		if node.Secret() && len(node.Text) <= longest && len(node.Token()) >= indexed {
			m.Add(strings.Clone(strings.TrimSpace(node.Text)))
			if count++; count == most {
				return
			}
		}
	}
}

// secretElement finds a credential by its tag, so that it works on broken XML
// and on XML quoted inside an error message.
var secretElement = regexp.MustCompile(
	`(<(?:[\w.-]+:)?(?:pw|newPW|authInfo|allocationToken)(?:\s[^<>]*[^<>/])?\s*>)((?:<!\[CDATA\[(?s:.*?)(?:\]\]>|$)|<!--(?s:.*?)-->|[^<])*)` +
		`|(&lt;(?:[\w.-]+:)?(?:pw|newPW|authInfo|allocationToken)(?:>|&gt;))((?:[^&<]|&[^l<])*)`)

var comment = regexp.MustCompile(`<!--(?s:.*?)-->`)

// Text masks every known secret, and the content of credential elements.
func (m *Masker) Text(text string) string {
	text = m.known(text)
	if !strings.Contains(text, "pw") && !strings.Contains(text, "newPW") &&
		!strings.Contains(text, "authInfo") && !strings.Contains(text, "allocationToken") {
		return text
	}
	return secretElement.ReplaceAllStringFunc(text, func(found string) string {
		parts := secretElement.FindStringSubmatch(found)
		content := strings.TrimSpace(comment.ReplaceAllString(parts[2]+parts[4], ""))
		if content == "" || content == epp.LoginSecMarker {
			return found
		}
		return parts[1] + parts[3] + Mask
	})
}

func (m *Masker) known(text string) string {
	m.mu.RLock()
	defer m.mu.RUnlock()
	var out strings.Builder
	copied := 0
	for i := 0; i < len(text); i++ {
		length := max(longestAt(text[i:], m.short), m.echoes.longestAt(text[i:]))
		if i+indexed <= len(text) {
			length = max(length, longestAt(text[i:], m.long[text[i:i+indexed]]))
		}
		if length == 0 {
			continue
		}
		// Secrets may overlap, so the scan goes on inside one that was found.
		if i >= copied {
			out.WriteString(text[copied:i] + Mask)
		}
		copied = max(copied, i+length)
	}
	if copied == 0 {
		return text
	}
	return out.String() + text[copied:]
}

func longestAt(text string, secrets []string) int {
	longest := 0
	for _, secret := range secrets {
		if strings.HasPrefix(text, secret) {
			longest = max(longest, len(secret))
		}
	}
	return longest
}

// Frame returns a frame as masked UTF-8. It keeps the frame's own spelling,
// unless that hides a secret behind character references, CDATA or comments.
func (m *Masker) Frame(frame []byte) string {
	text, err := xmltree.Decode(frame)
	if err != nil {
		text = string(frame)
	}
	// Dropping NULs makes UTF-16 that could not be decoded searchable.
	text = m.Text(strings.ToValidUTF8(strings.ReplaceAll(text, "\x00", ""), "\uFFFD"))
	if !strings.Contains(text, "&") && !strings.Contains(text, "<!") && strings.LastIndex(text, "<?") <= 0 {
		return text
	}
	if _, body, declared := strings.Cut(text, "?>"); declared && strings.HasPrefix(text, "<?xml ") {
		if root, err := xmltree.Parse([]byte(body)); err == nil {
			return m.tree(root, text)
		}
	} else if root, err := xmltree.Parse([]byte(text)); err == nil {
		return m.tree(root, text)
	}
	if plain := html.UnescapeString(text); m.known(plain) != plain {
		return m.Text(plain)
	}
	return text
}

// tree returns written if the tree holds nothing more to mask.
func (m *Masker) tree(root *xmltree.Node, written string) string {
	hidden := false
	mask := func(text *string, secret bool) {
		masked := m.Text(*text)
		if secret {
			masked = Mask
		}
		hidden = hidden || masked != *text
		*text = masked
	}
	for node := range root.Walk() {
		mask(&node.Text, node.Secret() && node.Token() != "" && node.Token() != epp.LoginSecMarker)
		for i := range node.Attrs {
			mask(&node.Attrs[i].Value, false)
		}
	}
	if !hidden {
		return written
	}
	return string(epp.IETFPrefixes().Style().Document(root))
}

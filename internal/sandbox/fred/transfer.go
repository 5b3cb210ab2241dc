package fred

import (
	"crypto/rand"
	"crypto/subtle"
	"slices"
	"time"

	"github.com/eppspec/eppspec/internal/epp"
	"github.com/eppspec/eppspec/internal/sandbox/core"
)

const authInfoLife = 14 * 24 * time.Hour

func madeUpAuthInfo() string { return rand.Text()[:16] }

// firstAuthInfo is for a new or newly transferred object. Where authInfo is
// hashed it has none; elsewhere the server makes one up unless it is given.
func (s *store) firstAuthInfo(o *object, given string) {
	switch {
	case s.hashedAuthInfo:
		o.authInfo = ""
	case given == "":
		o.authInfo = madeUpAuthInfo()
	default:
		o.authInfo = given
	}
}

func (s *store) setAuthInfo(o *object, secret string, now time.Time) {
	o.authInfo = secret
	if s.hashedAuthInfo {
		o.authInfoEnds = now.Add(authInfoLife)
	}
}

func (o *object) hasAuthInfo(secret string, now time.Time) bool {
	return o.authInfo != "" && (o.authInfoEnds.IsZero() || now.Before(o.authInfoEnds)) &&
		subtle.ConstantTimeCompare([]byte(o.authInfo), []byte(secret)) == 1
}

// authorizedBy accepts the object's own authInfo, and that of its contacts.
func (o *object) authorizedBy(secret string, now time.Time) bool {
	return o.hasAuthInfo(secret, now) || slices.ContainsFunc(o.owners(), func(owner *object) bool { return owner.hasAuthInfo(secret, now) })
}

// transfer takes effect at once. The former sponsor is only told.
func (m *mapping) transfer(c *core.Call) error {
	if c.Verb().Attr("op") != "request" {
		return core.Refuse(epp.UnimplementedOption, c.Verb(), "a transfer can only be requested")
	}
	o, err := m.find(c.Body)
	if err != nil {
		return err
	}
	if o.sponsor == c.Client {
		return core.Refuse(epp.NotTransferable, c.Body.Get(m.key), "this registrar sponsors it already")
	}
	if err := m.unlocked(c.Body, o, "serverTransferProhibited"); err != nil {
		return err
	}
	if given := c.Body.Get("authInfo"); !o.authorizedBy(core.Line(given), c.Now) {
		return core.Refuse(m.wrongAuthInfo, given, "this is not the object's authInfo")
	}
	m.Notify(o.sponsor, core.Message{Queued: c.Now, Inline: m.xml.New("trnData",
		m.xml.Leaf(m.key, o.id), dateElement(m.xml, "trDate", m.today(c.Now)), m.xml.Leaf("clID", c.Client))})
	o.sponsor, o.transferred = c.Client, c.Now
	m.firstAuthInfo(o, "")
	return nil
}

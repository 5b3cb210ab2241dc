package target

import (
	"bytes"
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/pem"
	"slices"
	"strings"
	"testing"
	"time"

	"software.sslmate.com/src/go-pkcs12"
)

type identity struct {
	*x509.Certificate
	key *ecdsa.PrivateKey
}

func issue(name string, until time.Time, issuer *identity) *identity {
	own := &identity{&x509.Certificate{
		Subject: pkix.Name{CommonName: name}, NotAfter: until, IsCA: issuer == nil, BasicConstraintsValid: true,
	}, must(ecdsa.GenerateKey(elliptic.P256(), rand.Reader))}
	if issuer == nil {
		issuer = own
	}
	der := must(x509.CreateCertificate(rand.Reader, own.Certificate, issuer.Certificate, own.key.Public(), issuer.key))
	own.Certificate = must(x509.ParseCertificate(der))
	return own
}

func armour(kind string, der []byte) []byte {
	return pem.EncodeToMemory(&pem.Block{Type: kind, Bytes: der})
}

func TestCertificateForms(t *testing.T) {
	later := time.Now().AddDate(1, 0, 0)
	ca := issue("CA", later, nil)
	own, old := issue("A", later, ca), issue("A", time.Date(2020, 3, 4, 5, 6, 0, 0, time.UTC), ca)
	keyOf := func(i *identity) []byte { return armour("PRIVATE KEY", must(x509.MarshalPKCS8PrivateKey(i.key))) }
	certificate, root, key := armour("CERTIFICATE", own.Raw), armour("CERTIFICATE", ca.Raw), keyOf(own)
	files := map[string][]byte{
		"a.pem": certificate, "a.key": key, "a.der": own.Raw, "key.der": must(x509.MarshalECPrivateKey(own.key)),
		"ca.pem": root, "ca.der": ca.Raw, "ca.key": keyOf(ca),
		"both.pem":    slices.Concat([]byte("\uFEFF"), bytes.ReplaceAll(slices.Concat(key, certificate), []byte("\n"), []byte("\r\n"))),
		"jumbled.pem": slices.Concat([]byte("Bag Attributes\n"), bytes.TrimSpace(root), bytes.TrimSpace(certificate), key),
		"a.p12":       must(pkcs12.Modern.Encode(own.key, own.Certificate, []*x509.Certificate{ca.Certificate}, "0123")),
		"legacy.pfx":  must(pkcs12.LegacyRC2.Encode(own.key, own.Certificate, nil, "")),
		"old.pem":     slices.Concat(armour("CERTIFICATE", old.Raw), keyOf(old)),
		"locked.key":  armour("ENCRYPTED PRIVATE KEY", []byte("opaque")),
		"chain.p7b":   armour("PKCS7", []byte("opaque")),
		"cut.pem":     certificate[:100], "junk": []byte("junk"), "empty": nil,
	}
	with := func(settings string) string { return strings.Replace(minimal, "secret", "secret, "+settings, 1) }
	for settings, chain := range map[string]int{
		"cert: a.pem, key: a.key": 1, "cert: a.der, key: key.der": 1, "cert: both.pem": 1, "cert: both.pem, key: both.pem": 1,
		"cert: jumbled.pem": 2, "cert: a.p12, passphrase: 0123": 2, "cert: legacy.pfx": 1,
	} {
		read, err := load(t, with(settings), files)
		if err != nil {
			t.Errorf("%s: %v", settings, err)
		} else if got := read.Registrars[0].Certificate; len(got.Certificate) != chain || !bytes.Equal(got.Certificate[0], own.Raw) || !own.key.Equal(got.PrivateKey) {
			t.Errorf("%s: got %s in a chain of %d", settings, got.Leaf.Subject, len(got.Certificate))
		}
	}
	for settings, want := range map[string]string{
		"cert: a.pem, key: ca.key": "the key in ca.key does not match", "cert: a.pem": "no private key in a.pem",
		"key: a.key": "no certificate in a.key", "cert: old.pem": "old.pem expired on 2020-03-04",
		"cert: a.pem, key: locked.key": "is encrypted", "cert: a.p12": "has a passphrase",
		"cert: a.p12, passphrase: 123": "does not open", "cert: cut.pem": "cut off", "cert: junk": "not PEM, DER",
		"cert: empty": "no certificate in empty", "cert: absent": "absent", "cert: chain.p7b, key: a.key": "openssl pkcs7",
	} {
		if _, err := load(t, with(settings), files); err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), "t.yaml:3") {
			t.Errorf("%s: got %v, want %s", settings, err, want)
		}
	}
	for _, file := range []string{"ca.pem", "ca.der"} {
		roots := must(load(t, minimal+"tls: {ca: "+file+"}", files)).TLS.roots
		if _, err := own.Verify(x509.VerifyOptions{Roots: roots}); err != nil {
			t.Errorf("%s: %v", file, err)
		}
	}
}

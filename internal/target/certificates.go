package target

import (
	"crypto/tls"
	"crypto/x509"

	"github.com/eppspec/eppspec/internal/yamlfile"
)

func (t *Target) loadCertificates() error {
	if t.TLS.CA != "" {
		data, err := yamlfile.ReadBytes(t.Path(t.TLS.CA))
		if err != nil {
			return t.Where("tls", "ca").Errorf("cannot read the CA %v", err)
		}
		if t.TLS.roots = x509.NewCertPool(); !t.TLS.roots.AppendCertsFromPEM(data) {
			return t.Where("tls", "ca").Errorf("%s holds no certificate", t.TLS.CA)
		}
	}
	for i := range t.Registrars {
		registrar := &t.Registrars[i]
		if registrar.Cert == "" && registrar.Key == "" {
			continue
		}
		certificate, err := tls.LoadX509KeyPair(t.Path(registrar.Cert), t.Path(registrar.Key))
		if err != nil {
			return registrar.Errorf("cannot use the certificate of %s: %v", registrar.ID, err)
		}
		registrar.Certificate = &certificate
	}
	return nil
}

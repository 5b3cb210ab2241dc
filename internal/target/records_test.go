package target

import (
	"crypto/tls"
	"net"
	"net/http/httptest"
	"net/url"
	"testing"
)

func TestAFirstLongCommandTravelsInOneRecord(t *testing.T) {
	donor := httptest.NewTLSServer(nil) // for its certificate
	donor.Close()
	near, far := net.Pipe()
	defer far.Close()
	own := &Target{Address: &url.URL{Host: "registry.example:700"}}
	own.TLS.Insecure = true
	command := make([]byte, 8000)
	go func() {
		defer near.Close()
		_, _ = tls.Client(near, own.Transport(Registrar{}).TLS).Write(command)
	}()
	server := tls.Server(far, &tls.Config{Certificates: donor.TLS.Certificates, SessionTicketsDisabled: true, MinVersion: tls.VersionTLS12})
	// One read gives one record at most.
	if got, err := server.Read(make([]byte, len(command))); got != len(command) {
		t.Errorf("one read gave %d of %d bytes: %v", got, len(command), err)
	}
}

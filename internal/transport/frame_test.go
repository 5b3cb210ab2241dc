package transport

import (
	"bytes"
	"errors"
	"io"
	"net"
	"strings"
	"testing"
	"testing/iotest"
	"testing/synctest"
	"time"
)

func TestFramesSurviveAnyCut(t *testing.T) {
	documents := []string{"<a/>", strings.Repeat("é", 40_000), "<b/>"}
	var wire []byte
	for _, document := range documents {
		wire = AppendFrame(wire, []byte(document))
	}
	if !bytes.HasPrefix(wire, []byte("\x00\x00\x00\x08<a/>\x00\x01\x38\x84")) {
		t.Fatalf("the length must count octets and itself: % x", wire[:12])
	}
	for name, cut := range map[string]func(io.Reader) io.Reader{
		"bytes": iotest.OneByteReader, "halves": iotest.HalfReader, "EOF with data": iotest.DataErrReader,
	} {
		reader := NewFrameReader(cut(bytes.NewReader(wire)))
		for _, want := range documents {
			if got, err := reader.Next(); err != nil || string(got) != want {
				t.Fatalf("%s: got %d bytes, %v", name, len(got), err)
			}
		}
		if _, err := reader.Next(); !errors.Is(err, io.EOF) {
			t.Errorf("%s: after the last frame: %v", name, err)
		}
	}
}

func TestWhatIsNoFrameIsNamed(t *testing.T) {
	for wire, want := range map[string]string{
		"\x00\x00\x00\x00":     "announces 0 bytes",
		"\x00\x00\x00\x04":     "announces 4 bytes",
		"\xff\xff\xff\xff":     "announces 4294967295 bytes, over the limit of 8 MiB",
		"HTTP/1.1 400":         "speaks HTTP",
		"<?xml version":        "without the four-byte length",
		"\x15\x03\x03\x00\x02": "speaks TLS",
		"\x00\x00":             "the server closed the connection after 2 of the 4 bytes",
		"\x00\x00\x00\x20<epp": "the server closed the connection after 8 of the 32 bytes",
	} {
		if _, err := NewFrameReader(strings.NewReader(wire)).Next(); err == nil || !strings.Contains(Explain(err), want) {
			t.Errorf("%q: got %v, want %s", wire, err, want)
		}
	}
}

func TestAFalseLengthReservesNoMemory(t *testing.T) {
	reader := NewFrameReader(strings.NewReader("\x00\x7f\x00\x00<epp"))
	if _, err := reader.Next(); err == nil || len(reader.buffer) > 8<<10 {
		t.Errorf("got %v with a buffer of %d bytes", err, len(reader.buffer))
	}
}

func TestTheDeadlineCoversTheWholeFrame(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		near, far := net.Pipe()
		defer near.Close()
		go func() {
			for _, b := range AppendFrame(nil, []byte("<trickled/>")) {
				time.Sleep(time.Second)
				_, _ = far.Write([]byte{b})
			}
		}()
		stream, began := NewStream(near), time.Now()
		if _, err := stream.Receive(began.Add(5500 * time.Millisecond)); !IsTimeout(err) || time.Since(began) != 5500*time.Millisecond {
			t.Errorf("got %v after %s", err, time.Since(began))
		}
		if got, err := stream.Receive(began.Add(time.Minute)); string(got) != "<trickled/>" {
			t.Errorf("the timeout lost bytes: %q, %v", got, err)
		}
	})
}

func FuzzFrameReader(f *testing.F) {
	f.Add(AppendFrame(AppendFrame(nil, []byte("<a/>")), []byte("<b/>")))
	f.Add([]byte("\x00\x00\x00\x04"))
	f.Fuzz(func(t *testing.T, wire []byte) {
		var again []byte
		for reader := NewFrameReader(iotest.HalfReader(bytes.NewReader(wire))); ; {
			document, err := reader.Next()
			if err != nil {
				if !bytes.HasPrefix(wire, again) || errors.Is(err, io.EOF) != (len(again) == len(wire)) {
					t.Fatalf("read %q from %q, then %v", again, wire, err)
				}
				return
			}
			again = AppendFrame(again, document)
		}
	})
}

package sandbox

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"net"
	"sync"
	"sync/atomic"
	"time"

	"github.com/eppspec/eppspec/internal/epp"
	"github.com/eppspec/eppspec/internal/sandbox/core"
	"github.com/eppspec/eppspec/internal/transport"
)

// What a client may cost. The waits cover a whole frame, so trickling does not stretch them.
const (
	maxCommand     = 1 << 20
	maxConnections = 30_000
	strangerWait   = 2 * time.Minute
	sessionWait    = time.Hour
	writeWait      = time.Minute
	lingerWait     = time.Second
)

func init() {
	frontEnds["tls"] = frontEnd{encrypted: true, serve: serveStreams}
	frontEnds["tcp"] = frontEnd{serve: serveStreams}
}

func serveStreams(ctx context.Context, s *Server, listener net.Listener) {
	var connections sync.WaitGroup
	defer connections.Wait()
	var open atomic.Int64
	for ctx.Err() == nil {
		socket, err := listener.Accept()
		if err != nil {
			// Descriptors may have run out; some will come free.
			time.Sleep(5 * time.Millisecond)
			continue
		}
		if open.Load() >= maxConnections {
			_ = socket.Close()
			continue
		}
		open.Add(1)
		connections.Go(func() {
			defer open.Add(-1)
			s.serveStream(ctx, socket)
		})
	}
}

func (s *Server) serveStream(ctx context.Context, socket net.Conn) {
	session, wire := &core.Session{}, socket
	secured, encrypted := socket.(*tls.Conn)
	if encrypted {
		wire = secured.NetConn()
	}
	defer context.AfterFunc(ctx, func() { _ = wire.Close() })()
	defer socket.Close()
	defer s.registry.End(session)
	if encrypted {
		_ = socket.SetDeadline(time.Now().Add(strangerWait))
		if secured.HandshakeContext(ctx) != nil {
			return
		}
		if chain := secured.ConnectionState().PeerCertificates; len(chain) > 0 {
			session.Certificate = chain[0]
		}
	}
	stream := socket
	for _, layer := range s.layers {
		if layer.Stream != nil {
			stream = layer.Stream(stream)
		}
	}
	if s.converse(stream, session) {
		s.registry.End(session)
		linger(socket)
	}
}

// converse answers frames in order, and reports whether the server is the one to hang up.
func (s *Server) converse(stream net.Conn, session *core.Session) bool {
	allowance := &rationedReader{source: stream}
	frames := transport.NewFrameReader(allowance)
	response := s.handle(&core.Request{Command: epp.Hello(), Session: session, Unasked: true})
	var outward []byte
	for {
		if !response.Withheld {
			outward = transport.AppendFrame(outward[:0], s.document(response))
			_ = stream.SetWriteDeadline(time.Now().Add(writeWait))
			if _, err := stream.Write(outward); err != nil {
				return false
			}
		}
		if response.Close {
			return true
		}
		wait := sessionWait
		if session.Client == "" {
			wait = strangerWait
		}
		_ = stream.SetReadDeadline(time.Now().Add(wait))
		allowance.left = maxCommand - frames.Buffered()
		document, err := frames.Next()
		if broken, is := errors.AsType[*transport.FrameError](err); is {
			// There is no telling where the next frame starts.
			response = s.registry.Refuse(&core.Request{Session: session}, core.Refuse(epp.FailedClosing, nil, "%v", broken))
		} else if err != nil {
			return false
		} else {
			response = s.answer(session, document)
		}
	}
}

// bulky admits large commands a few at a time, as a tree takes many times the
// memory of its text.
var bulky = make(chan struct{}, 2)

func (s *Server) answer(session *core.Session, document []byte) *core.Response {
	if len(document) > maxCommand/16 {
		bulky <- struct{}{}
		defer func() { <-bulky }()
	}
	return s.handle(core.ParseRequest(session, document))
}

// linger reads on for a moment, because closing with unread input resets the
// connection and can destroy the last reply on its way.
func linger(socket net.Conn) {
	_ = socket.SetDeadline(time.Now().Add(lingerWait))
	if half, can := socket.(interface{ CloseWrite() error }); can && half.CloseWrite() == nil {
		_, _ = io.CopyN(io.Discard, socket, maxCommand)
	}
}

// rationedReader refuses to read more for one frame than a command may take.
type rationedReader struct {
	source io.Reader
	left   int
}

func (r *rationedReader) Read(buffer []byte) (int, error) {
	if r.left <= 0 {
		return 0, &transport.FrameError{Cause: fmt.Sprintf("a command may take %d MiB at most", maxCommand>>20)}
	}
	n, err := r.source.Read(buffer[:min(len(buffer), r.left)])
	r.left -= n
	return n, err
}

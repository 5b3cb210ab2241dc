//go:build !linux

package transport

// Hasten makes the stream cheaper where the system allows; this one does not.
func (s *Stream) Hasten() {}

package send

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"golang.org/x/term"
)

// LineReader shows a prompt, and returns the line that the user types, or io.EOF.
type LineReader func(ctx context.Context, prompt string) (string, error)

// Terminal reads lines with editing and history. The history is not saved, since lines hold secrets.
func Terminal(fd int, in io.Reader, out io.Writer) LineReader {
	editor := term.NewTerminal(struct {
		io.Reader
		io.Writer
	}{&cancellingReader{in: in}, out}, "")
	editor.History = historyWithoutCancelled{editor.History}
	return func(ctx context.Context, prompt string) (string, error) {
		// The terminal is raw only meanwhile, so Ctrl-C still interrupts a command.
		before, err := term.MakeRaw(fd)
		if err != nil {
			return "", err
		}
		defer term.Restore(fd, before) //nolint:errcheck // nothing more can be done for the terminal
		if width, height, err := term.GetSize(fd); err == nil && width > 0 {
			_ = editor.SetSize(width, height)
		}
		editor.SetPrompt(prompt)
		var line string
		done := make(chan error, 1)
		go func() {
			var err error
			line, err = editor.ReadLine()
			done <- err
		}()
		select {
		case <-ctx.Done():
			return "", ctx.Err()
		case err := <-done:
			return line, err
		}
	}
}

// cancelMark ends a line on which Ctrl-C was pressed.
const cancelMark = "^C"

// cancellingReader turns Ctrl-C, at which the line editor would end the input, into the
// keys that end the line with cancelMark.
type cancellingReader struct {
	in      io.Reader
	pending []byte
}

func (r *cancellingReader) Read(keys []byte) (int, error) {
	const ctrlC, toEndOfLine, enter = "\x03", "\x05", "\r"
	if len(r.pending) == 0 {
		n, err := r.in.Read(keys)
		if n == 0 {
			return 0, err
		}
		r.pending = bytes.ReplaceAll(keys[:n], []byte(ctrlC), []byte(toEndOfLine+cancelMark+enter))
	}
	n := copy(keys, r.pending)
	r.pending = r.pending[n:]
	return n, nil
}

type historyWithoutCancelled struct{ term.History }

func (h historyWithoutCancelled) Add(line string) {
	if !strings.HasSuffix(line, cancelMark) {
		h.History.Add(line)
	}
}

// Prompt sends what the user types, until the input ends. A command that goes wrong does not end it.
func (s *Sender) Prompt(ctx context.Context, read LineReader) error {
	if _, err := s.lease.Session(ctx); err != nil {
		return s.client.Masked(err)
	}
	s.say("Logged in to %s. Type help, a short form or XML; Ctrl-D ends. What you create stays.", s.client.Target.URL)
	for {
		entries, err := s.readEntries(ctx, read)
		if errors.Is(err, io.EOF) {
			fmt.Fprintln(s.Notes)
			return nil
		}
		if err != nil {
			return err
		}
		for _, e := range entries {
			if e.text == "quit" || e.text == "exit" {
				return nil
			}
			if err := s.obey(ctx, e); err != nil {
				s.say("%v", err)
			}
		}
	}
}

// readEntries reads lines until the XML is complete, or an empty line sends it as it is.
// Ctrl-C drops them.
func (s *Sender) readEntries(ctx context.Context, read LineReader) ([]entry, error) {
	var typed strings.Builder
	for prompt := s.lease.ID + "> "; ; prompt = "... " {
		line, err := read(ctx, prompt)
		if err != nil {
			return nil, err
		}
		if strings.HasSuffix(line, cancelMark) {
			return nil, nil
		}
		typed.WriteString(line + "\n")
		entries := split("input", typed.String())
		if len(entries) == 0 || !entries[len(entries)-1].unfinished || line == "" {
			return entries, nil
		}
	}
}

func (s *Sender) obey(ctx context.Context, e entry) error {
	if e.text == "help" {
		const heading = "Type a whole document, the inside of <command>, or one of:\n"
		_, err := fmt.Fprint(s.Notes, heading, ShortForms(), "  quit\n")
		return err
	}
	e.Line = 0
	request, err := s.parse(e)
	if err != nil {
		return err
	}
	return s.Send(ctx, request)
}

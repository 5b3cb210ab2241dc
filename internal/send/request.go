package send

import (
	"context"
	"errors"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/eppspec/eppspec/internal/client"
	"github.com/eppspec/eppspec/internal/epp"
	"github.com/eppspec/eppspec/internal/epp/template"
	"github.com/eppspec/eppspec/internal/epp/validate"
	"github.com/eppspec/eppspec/internal/epp/xmltree"
	"github.com/eppspec/eppspec/internal/files/yamlfile"
	"github.com/eppspec/eppspec/internal/scenario"
)

// Request is an entry that is ready but for its placeholders.
type Request struct {
	entry
	template *template.Template
	// verbatim is the whole of a file that holds one document in UTF-16, or with a byte-order mark.
	verbatim []byte
}

// Read returns the requests in the files, where "-" is standard input. It finds the
// mistakes that it can before anything is sent.
func (s *Sender) Read(ctx context.Context, paths []string) (requests []Request, err error) {
	for _, path := range paths {
		data, err := validate.Read(ctx, path, s.In)
		if path == "-" {
			path = "<stdin>"
		}
		file := yamlfile.Position{File: path}
		if err != nil {
			return nil, file.Errorf("%v", err)
		}
		text, err := xmltree.Decode(data)
		if err != nil {
			text = string(data)
		}
		entries := split(path, text)
		if len(entries) == 0 {
			return nil, file.Errorf("there is nothing to send")
		}
		if len(entries) == 1 && scenario.IsDocument(entries[0].text) && text != string(data) {
			requests = append(requests, Request{entry: entries[0], verbatim: data})
			continue
		}
		for _, e := range entries {
			request, err := s.parse(e)
			if err != nil {
				return nil, err
			}
			requests = append(requests, request)
		}
	}
	return requests, nil
}

func (s *Sender) parse(e entry) (Request, error) {
	parsed, err := template.Parse(e.text)
	if err == nil && e.isShort() && !strings.Contains(e.text, "{{") {
		_, err = parseShort(s.client.Dialect, e.text)
	}
	if err != nil {
		return Request{}, s.mistake(e, err)
	}
	return Request{entry: e, template: parsed}, nil
}

func (e entry) isShort() bool { return e.text[0] != '<' }

func (s *Sender) mistake(e entry, err error) error {
	return &NotSentError{e.Errorf("%v", s.client.Masked(err))}
}

// frame is what goes to the server. A command without a document gets the target's
// extensions and a clTRID.
type frame struct {
	command  epp.Command
	document []byte
}

func (s *Sender) frames(ctx context.Context, request Request) (frames []frame, err error) {
	if request.verbatim != nil {
		return []frame{{scenario.Recognize(request.verbatim), request.verbatim}}, nil
	}
	if !request.isShort() {
		text, err := request.template.XML(s.values)
		if err != nil {
			return nil, s.mistake(request.entry, err)
		}
		return []frame{s.frameOf(text)}, nil
	}
	line, err := request.template.Value(s.values)
	if err != nil {
		return nil, s.mistake(request.entry, err)
	}
	short, err := parseShort(s.client.Dialect, line.Text)
	if err != nil {
		return nil, s.mistake(request.entry, err)
	}
	if short.verb == "as" {
		if err := s.actAs(ctx, short.words[0]); err != nil {
			return nil, s.mistake(request.entry, err)
		}
		return nil, nil
	}
	commands, err := s.commands(ctx, short)
	if errors.As(err, new(*client.RefusedError)) {
		s.Refused = true
		s.say("%s: %v", request.Position, err)
		return nil, nil
	}
	for _, command := range commands {
		frames = append(frames, frame{command: command})
	}
	return frames, err
}

func (s *Sender) frameOf(text string) frame {
	if scenario.IsDocument(text) {
		return frame{scenario.Recognize([]byte(text)), []byte(text)}
	}
	prefixes := s.client.Dialect.Prefixes
	if command, err := scenario.Envelop(text, prefixes); err == nil {
		return frame{command: command}
	}
	// What is not well-formed goes as it is written, in an envelope that binds the prefixes it uses.
	bindings := []string{`xmlns="` + epp.NS + `"`}
	for _, prefix := range slices.Sorted(maps.Keys(prefixes)) {
		if prefix != "" && strings.Contains(text, "<"+prefix+":") {
			bindings = append(bindings, "xmlns:"+prefix+`="`+prefixes[prefix]+`"`)
		}
	}
	document := []byte("<epp " + strings.Join(bindings, " ") + "><command>" + text + "</command></epp>")
	return frame{scenario.Recognize(document), document}
}

// globals is the template.Scope of the values that every scenario has.
type globals struct{ env *scenario.Env }

func (g globals) Now() time.Time           { return g.env.Now() }
func (g globals) ClockSkew() time.Duration { return g.env.Target.Policy.ClockSkew }

func (g globals) Holds(condition string) (bool, error) { return g.env.Holds(condition) }

func (g globals) Resolve(name string, args []template.Value) (template.Value, error) {
	return scenario.Global(g.env, name, args)
}

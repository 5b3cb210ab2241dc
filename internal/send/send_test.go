package send

import (
	"context"
	"encoding/binary"
	"errors"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/eppspec/eppspec/internal/client"
	"github.com/eppspec/eppspec/internal/epp"
	"github.com/eppspec/eppspec/internal/epp/xmltree"
	"github.com/eppspec/eppspec/internal/sandbox"
	"github.com/eppspec/eppspec/internal/testutil"
)

func TestMain(m *testing.M) { testutil.RunWithTempState(m) }

func TestSplit(t *testing.T) {
	for _, want := range [][]string{
		{"check domain a.example", "<hello/>", `<poll op="a>b"/>`},
		{"<info><a/></info>\n<extension><b/></extension> <clTRID>abc</clTRID>", "<logout/>"},
		{`<?xml version="1.0"?><epp><!-- </epp> --><![CDATA[</epp>]]></epp>`, "<e:epp><unclosed></e:epp>", "hello"},
		{"<check>a < b</check>", "<check><unclosed></check>\nhello"},
	} {
		var got []string
		for _, e := range split("f", "# a note\r"+strings.Join(want, "\r<!-- <a> -->\r\n")) {
			got = append(got, e.text)
		}
		if !slices.Equal(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

type rig struct {
	*Sender
	t          *testing.T
	server     *sandbox.Server
	out, notes strings.Builder
}

func newRig(t *testing.T, config sandbox.Config) *rig {
	t.Helper()
	check := func(err error) {
		if err != nil {
			t.Fatal(err)
		}
	}
	server, err := sandbox.Start(config)
	check(err)
	t.Cleanup(server.Close)
	path := filepath.Join(t.TempDir(), "target.yaml")
	check(server.WriteTarget(path))
	c, err := client.Open(path, "")
	check(err)
	r := &rig{t: t, server: server}
	r.Sender, err = New(t.Context(), c, "a", Streams{Out: &r.out, Notes: &r.notes})
	check(err)
	return r
}

// pipe sends text as standard input, up to the first error.
func (r *rig) pipe(text string) error {
	r.In = strings.NewReader(text)
	requests, err := r.Read(r.t.Context(), []string{"-"})
	for i := 0; i < len(requests) && err == nil; i++ {
		err = r.Send(r.t.Context(), requests[i])
	}
	return err
}

func (r *rig) expect(texts ...string) {
	r.t.Helper()
	r.Close(r.t.Context())
	for _, text := range texts {
		if output := r.out.String() + r.notes.String(); !strings.Contains(output, text) {
			r.t.Errorf("the output lacks %q:\n%s", text, output)
		}
	}
}

func TestWhatIsCreatedStays(t *testing.T) {
	for _, config := range []sandbox.Config{{}, {Dialect: "fred"}, {Listen: "http://127.0.0.1:0/repp"}} {
		r := newRig(t, config)
		zone := r.client.Target.Zone
		err := r.pipe("create domain kept.{{zone}}\ncreate domain gone.{{zone}}\n" +
			"delete domain gone.{{zone}}\ncheck domain kept.{{zone}}")
		if err != nil || r.Refused {
			t.Fatalf("%v\n%s", err, r.notes.String())
		}
		r.expect("stays on the server: contact ", "domain kept."+zone+".\n", `avail="0"`, "eppspec cleanup --target")
		if !slices.Contains(r.server.Objects(), sandbox.Object{Kind: "domain", ID: "kept." + zone}) {
			t.Errorf("the domain is gone: %v", r.server.Inventory())
		}
	}
}

func TestInvalidFramesAreFlaggedBothWays(t *testing.T) {
	r := newRig(t, sandbox.Config{Faults: []string{"greeting-without-dcp"}})
	if err := r.pipe("hello\n<check><domain:check/></check>\n<info><a></b></info>"); err != nil || !r.Refused {
		t.Errorf("the error is %v, and refused is %v", err, r.Refused)
	}
	r.expect("<stdin>:1: the reply is invalid: ", "<stdin>:2: the request is invalid: ", "<stdin>:2: refused: 2001",
		"<stdin>:3: the request is invalid: not well-formed", "\n  <response>\n    <result")
}

func TestTheTargetsRulesHold(t *testing.T) {
	const login = "<login><clID>{{a.id}}</clID><pw>PW</pw>{{login.options}}{{login.services}}</login>"
	r := newRig(t, sandbox.Config{})
	r.client.Target.Writes, r.client.Target.OptIn = false, nil
	for _, input := range []string{
		"create domain a.example", "delete domain prepared-serverhold.example", "<delete><domain:delete></delete>",
		string(xmltree.UTF16(`<epp xmlns="`+epp.NS+`"><command><delete/></command></epp>`, binary.BigEndian)),
		login, strings.Replace(login, "PW</pw>", "{{a.password}}</pw><newPW>Next-word-22</newPW>", 1),
		"hello\nchekc domain a.example", "info domian a.example", "renew domain a.example", "as nobody", "create domain a.example 192.0.2.1", "<a>{{unknown}}</a>",
	} {
		if err := r.pipe(input); !errors.As(err, new(*NotSentError)) || r.out.Len() > 0 {
			t.Errorf("%q gives %v and %s", input, err, r.out.String())
		}
	}
	if err := r.pipe(strings.Replace(login, "PW", "{{a.password}}", 1) + "poll\nlogout\npoll"); err != nil || r.Refused {
		t.Errorf("a login of the user's own gives %v\n%s", err, r.notes.String())
	}
	r.expect(`"1300"`, `"1500"`)
}

func TestPrompt(t *testing.T) {
	const secret = "Typed-Secret-42"
	r := newRig(t, sandbox.Config{Faults: []string{"echo-secrets"}})
	lines := []string{
		"help", "sleep", "create domain a.example", "<update><domain:update><domain:name>a.example</domain:name>",
		"<domain:chg><domain:authInfo><domain:pw>" + secret + "</domain:pw></domain:authInfo></domain:chg></domain:update></update>",
		"info domain a.example", "<delete>", "<domain:delete>^C", "as b", "transfer request domain a.example " + secret, "renew domain a.example 2001-01-01 1",
	}
	var prompts string
	err := r.Prompt(t.Context(), func(_ context.Context, prompt string) (line string, err error) {
		prompts += prompt
		if len(lines) == 0 {
			return "", io.EOF
		}
		line, lines = lines[0], lines[1:]
		return line, nil
	})
	if err != nil || !strings.Contains(prompts, "REG-A> ... REG-A> REG-A> ... REG-A> REG-B> ") {
		t.Errorf("the error is %v, and the prompts are %q", err, prompts)
	}
	r.expect("check KIND NAME", `unknown short form "sleep"; choose from`, "trStatus>pending<", "refused: 2201")
	if output := r.out.String() + r.notes.String(); strings.Contains(output, secret) {
		t.Errorf("the secret is shown:\n%s", output)
	}
}

func TestAFileCanChangeTheRegistrarAndGiveAHostAddresses(t *testing.T) {
	r := newRig(t, sandbox.Config{})
	err := r.pipe("as b\ncreate domain a.example\ncreate host ns.a.example 192.0.2.4 2001:db8::4\ninfo host ns.a.example")
	if err != nil || r.Refused {
		t.Errorf("the error is %v\n%s", err, r.notes.String())
	}
	r.expect(`ip="v4">192.0.2.4<`, `ip="v6">2001:db8::4<`, "clID>REG-B<")
}

func TestCtrlCEndsTheLineAndNotTheInput(t *testing.T) {
	keys, err := io.ReadAll(iotest.OneByteReader(&cancellingReader{in: strings.NewReader("che\x03poll\r")}))
	if string(keys) != "che\x05^C\rpoll\r" || err != nil {
		t.Errorf("got %q, %v", keys, err)
	}
}

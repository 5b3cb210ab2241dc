// Package runner plays scenarios against a server and judges the replies.
package runner

import (
	"cmp"
	"context"
	"maps"
	"math"
	"net"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/eppspec/eppspec/internal/client"
	"github.com/eppspec/eppspec/internal/client/cleanup"
	"github.com/eppspec/eppspec/internal/client/ledger"
	"github.com/eppspec/eppspec/internal/results"
	"github.com/eppspec/eppspec/internal/scenario"
	"github.com/eppspec/eppspec/internal/scenario/rules"
	"github.com/eppspec/eppspec/internal/transport"
	"github.com/eppspec/eppspec/report"
)

// Options say how the cases are played.
type Options struct {
	// Keep leaves the run's objects on the server.
	Keep bool
	// Parallel is how many cases may be played at once; 0 means one.
	Parallel int
	// NoRetries lets the first attempt at each case stand.
	NoRetries bool
	// Say, when set, is told at once of what holds the run up.
	Say func(text string)
	// Begun, when set, is told of each case as it begins, from any goroutine.
	Begun func(*scenario.Case)

	// The rest is for tests.

	// NoTranscripts leaves out the exchanges, whose masking is most of a record's cost.
	NoTranscripts bool
	// Observe sees each exchange, and Tamper may alter what a case is about to judge.
	Observe func(*client.Exchange)
	Tamper  func(Evidence)
	// Internet replaces the system's resolver and roots.
	Internet Internet
}

// Runner holds what outlasts a case: shared fixtures, the tallies of the rules on
// every reply, and what earlier attempts have shown.
type Runner struct {
	Options     Options
	client      *client.Client
	library     *scenario.Library
	env         *scenario.Env
	rules       *rules.Book
	transcriber *results.Transcriber
	history     *history
	shared      sharedFixtures
	otherRuns   *otherRuns
	started     time.Time
	// playing is held by every case under way: shared, but for an attempt that is to be alone.
	playing sync.RWMutex
	// roundTrip is the time that the latest command took.
	roundTrip atomic.Int64
	spares    pool[*spare]
	unchecked cleanup.Unchecked
	// reusable are all the objects that may serve one case after another, and used those that await the next.
	reusable lockedMap[ledger.Key, *reusable]
	used     pool[*reusable]
	// onlyNew is set once the server has treated a used object otherwise than a new one.
	onlyNew atomic.Bool

	// spent are the prepared objects that no longer are as the target describes them.
	spent lockedMap[ledger.Key, bool]
	// restored are those among them that still serve as restorable domains.
	restored lockedMap[ledger.Key, bool]
	// messages tells the origin of each poll message seen.
	messages lockedMap[messageKey, origin]
	// held says when a foreign message was last seen to head each registrar's queue.
	held lockedMap[string, time.Time]
	// unreachable holds why each of these addresses of the server took no connection.
	unreachable lockedMap[string, error]
	notes       lockedMap[string, bool]
	// places are those of the cases in the order that Run was given them.
	places   lockedMap[*scenario.Case, int]
	accepted acceptedParts
	// declined holds, for each case that has skipped on a refusal, the parts that the server may lack.
	declined lockedMap[*scenario.Case, []string]
	currency feeCurrency
}

// lockedMap is a map that is safe for concurrent use. Its zero value is empty.
type lockedMap[K comparable, V any] struct {
	mu      sync.Mutex
	entries map[K]V
}

func (m *lockedMap[K, V]) get(key K) V {
	m.mu.Lock()
	defer m.mu.Unlock()
	return m.entries[key]
}

func (m *lockedMap[K, V]) set(key K, value V) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.entries == nil {
		m.entries = map[K]V{}
	}
	m.entries[key] = value
}

func (m *lockedMap[K, V]) all() map[K]V {
	m.mu.Lock()
	defer m.mu.Unlock()
	return maps.Clone(m.entries)
}

// New prepares to play a library's cases. It fails on a target whose schemas
// cannot be used, and sends nothing.
func New(ctx context.Context, c *client.Client, library *scenario.Library, options Options) (r *Runner, err error) {
	if options.Internet.Lookup == nil {
		options.Internet.Lookup = net.DefaultResolver.LookupNetIP
	}
	r = &Runner{
		Options: options, client: c, library: library, env: Env(c),
		transcriber: &results.Transcriber{Secrets: c.Secrets}, history: newHistory(c),
		shared:   sharedFixtures{idle: map[string][]bundle{}, refusals: map[string][]error{}},
		accepted: acceptedParts{first: map[string]int{}},
	}
	r.otherRuns = newOtherRuns(c.Target, r.announce)
	c.Main.Observe = r.observe
	r.rules, err = rules.New(ctx, c, library.Cases, r.departure)
	return r, err
}

// Env returns what a client gives the conditions and values of scenarios.
func Env(c *client.Client) *scenario.Env {
	return &scenario.Env{
		Target: c.Target, Dialect: c.Dialect, Names: c.Names, Secrets: c.Secrets,
		Greeting: c.Greeting, SessionLimit: c.SessionLimit, Now: c.Now,
	}
}

// Start logs the first registrar in. Without that, no case can run.
func (r *Runner) Start(ctx context.Context) error {
	r.started = time.Now()
	r.otherRuns.join()
	release, _ := r.otherRuns.claim(ctx, claims{})
	defer release()
	defer r.client.Main.Release()
	first := r.client.Main.Leases[0]
	_, err := first.Session(ctx)
	// A reset on the very first connection is no reason to give up.
	if transport.IsClosed(err) && r.client.Greeting().Versions != nil && !r.client.Target.Encrypted() {
		_, err = first.Session(ctx)
	}
	if err != nil {
		return r.client.Masked(err)
	}
	r.findSessionLimit(ctx)
	return nil
}

func (r *Runner) observe(exchange *client.Exchange) {
	r.learnFrom(exchange, 0)
	if !exchange.Control {
		r.rules.Judge(exchange)
	}
}

// learnFrom takes an exchange of the case at a place in the run.
func (r *Runner) learnFrom(exchange *client.Exchange, place int) {
	if r.Options.Observe != nil {
		r.Options.Observe(exchange)
	}
	r.noteMessage(exchange)
	if exchange.Reply.Code().Success() {
		r.accepted.note(exchange.Command.Parts(r.client.Dialect.Prefixes), place)
	}
	if exchange.Err == nil && (exchange.Request != nil || exchange.HTTP != nil) {
		r.roundTrip.Store(int64(exchange.Received.Sub(exchange.Sent)))
	}
	r.history.noteExchange(exchange)
}

func (r *Runner) note(text string) { r.notes.set(text, true) }

// announce makes a note, and says it at once if it is new.
func (r *Runner) announce(text string) {
	if !r.notes.get(text) && r.Options.Say != nil {
		r.Options.Say(text)
	}
	r.note(text)
}

// Gone returns why the run has given up on the server, or nil.
func (r *Runner) Gone() error { return r.history.serverGone() }

// Finish removes what the run still has on the server, logs out, and returns the
// result without its cases. It does so even if ctx has ended.
func (r *Runner) Finish(ctx context.Context) *report.Result {
	release, _ := r.otherRuns.claim(ctx, claims{fillsQueue: r.client.Journal.MessagesDue()})
	ctx = context.WithoutCancel(ctx)
	result, cleaner := results.New(r.client, report.KindConformance, r.started), cleanup.New(r.client.Main)
	if r.Options.Keep {
		if err := r.client.Main.RestorePasswords(ctx); err != nil {
			r.note(err.Error())
		}
		result.Leftovers = cleaner.Kept()
	} else {
		cleaner.Say, cleaner.Unchecked = r.Options.Say, &r.unchecked
		if r.Gone() == nil {
			cleaner.Parallel = min(r.Options.Parallel, cmp.Or(r.client.SessionLimit(), math.MaxInt))
		}
		result.Leftovers = cleaner.SweepAll(ctx)
	}
	r.client.Close(ctx)
	release()
	r.otherRuns.leave()

	r.noteSpent()
	r.noteHeldQueues()
	notes := slices.Concat(slices.Sorted(maps.Keys(r.notes.all())), results.LearntNotes(r.client), r.rules.Notes())
	for _, note := range notes {
		result.Notes = append(result.Notes, r.client.Secrets.Text(note))
	}
	result.CatalogueDigest, result.Usage, result.Finished = r.library.Digest, report.Usage(r.client.Usage()), time.Now().UTC()
	return result
}

// Package ledger is the journal of what a run has changed on a server, so that
// it can be undone.
package ledger

import (
	"cmp"
	"maps"
	"slices"
	"sync"
	"time"
)

// State is how much is known about an object.
type State string

// The states of an entry.
const (
	// Intended: the create was about to be sent, and no answer is known.
	Intended State = "intended"
	// Refused: the server said no, which a faulty one can do and still create it.
	Refused State = "refused"
	Created State = "created"
	// Deleted: the server accepted a delete, and the object awaits its purge.
	Deleted State = "deleted"
)

// Key identifies an object.
type Key struct {
	Kind string `json:"kind"`
	ID   string `json:"id"`
}

// Entry is an object that the run made, or may have.
type Entry struct {
	Key
	// Registrar is the sponsor's id, as last known.
	Registrar string    `json:"registrar"`
	State     State     `json:"state"`
	Noted     time.Time `json:"noted"`
	// Sequence orders entries by when they were first noted.
	Sequence int `json:"sequence"`
}

// Ledger is safe for concurrent use.
type Ledger struct {
	mu        sync.Mutex
	entries   map[Key]Entry
	ranges    []Range
	passwords map[string][]string
	sequence  int
}

// New returns an empty ledger.
func New() *Ledger {
	return &Ledger{entries: map[Key]Entry{}, passwords: map[string][]string{}}
}

// Intend notes an object before its create is sent. An error means that the
// create must not be sent.
func (l *Ledger) Intend(key Key, registrar string) error {
	l.mu.Lock()
	defer l.mu.Unlock()
	entry, known := l.entries[key]
	if known && entry.State != Refused {
		return nil
	}
	l.sequence++
	l.entries[key] = Entry{key, registrar, Intended, time.Now(), l.sequence}
	return nil
}

// Get returns an object's entry.
func (l *Ledger) Get(key Key) (Entry, bool) {
	l.mu.Lock()
	defer l.mu.Unlock()
	entry, known := l.entries[key]
	return entry, known
}

// Put stores an entry.
func (l *Ledger) Put(entry Entry) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.entries[entry.Key] = entry
}

// Forget drops an object that is gone, or never was the run's.
func (l *Ledger) Forget(key Key) {
	l.mu.Lock()
	defer l.mu.Unlock()
	delete(l.entries, key)
}

// Mark returns a point in the journal for Since.
func (l *Ledger) Mark() int {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.sequence
}

// Since returns the entries noted after a mark, newest first: the order in
// which objects can usually be deleted.
func (l *Ledger) Since(mark int) []Entry {
	l.mu.Lock()
	defer l.mu.Unlock()
	var entries []Entry
	for _, entry := range l.entries {
		if entry.Sequence > mark {
			entries = append(entries, entry)
		}
	}
	slices.SortFunc(entries, func(a, b Entry) int { return cmp.Compare(b.Sequence, a.Sequence) })
	return entries
}

// SetPasswords notes what a registrar's password may now be, likeliest first.
// None means that it is the target's again.
func (l *Ledger) SetPasswords(registrar string, candidates ...string) error {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.passwords[registrar] = candidates; len(candidates) == 0 {
		delete(l.passwords, registrar)
	}
	return nil
}

// Passwords returns the candidates of each registrar whose password may have changed.
func (l *Ledger) Passwords() map[string][]string {
	l.mu.Lock()
	defer l.mu.Unlock()
	return maps.Clone(l.passwords)
}

package runner

import (
	"context"
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"time"

	"github.com/gofrs/flock"

	"github.com/eppspec/eppspec/internal/load/pace"
	"github.com/eppspec/eppspec/internal/target"
)

const (
	anotherRunNote = "Another run is using the same account. This run waits for it where they share a poll queue, " +
		"a password or a prepared object."
	// longestClaim is how long a case waits for another run.
	longestClaim = 10 * time.Minute
)

// otherRuns makes the runs on this machine that use one account take turns at what
// they share, by locks on files. Where files cannot be locked, nobody waits.
type otherRuns struct {
	announce func(string)
	// present is shared by all the runs.
	present                          *flock.Flock
	account, logins, queue, prepared sharedLock
}

// sharedLock is held for as long as any case of this run needs it.
type sharedLock struct {
	file *flock.Flock
	// mu is held while the file's lock is awaited.
	mu      sync.Mutex
	holders int
}

func newOtherRuns(t *target.Target, announce func(string)) *otherRuns {
	digest := sha256.Sum256([]byte(t.URL + " " + strings.ToLower(t.Registrars[0].ID)))
	// The state folder would not do: each CI job may have its own.
	stem := filepath.Join(os.TempDir(), fmt.Sprintf("eppspec-%d", os.Getuid()), fmt.Sprintf("%x.", digest[:8]))
	return &otherRuns{
		announce: announce, present: flock.New(stem + "run"),
		account:  sharedLock{file: flock.New(stem + "account")},
		logins:   sharedLock{file: flock.New(stem + "logins")},
		queue:    sharedLock{file: flock.New(stem + "queue")},
		prepared: sharedLock{file: flock.New(stem + "prepared")},
	}
}

func (o *otherRuns) join() {
	_ = os.MkdirAll(filepath.Dir(o.present.Path()), 0o700) // without it no lock is taken
	alone, err := o.present.TryLock()
	if err == nil && !alone {
		o.announce(anotherRunNote)
	}
	_ = o.present.Unlock()
	_, _ = o.present.TryRLock() // it serves only the note, and the removal of the files
}

// leave removes the files, unless another run needs them.
func (o *otherRuns) leave() {
	_ = o.present.Unlock()
	if alone, _ := o.present.TryLock(); alone {
		for _, lock := range []*flock.Flock{o.account.file, o.logins.file, o.queue.file, o.prepared.file, o.present} {
			_ = os.Remove(lock.Path())
		}
		_ = o.present.Unlock()
	}
}

// claim waits until no other run has what a case needs. All runs take the locks in
// one order. The error is the reason to skip the case; release must be called anyway.
func (o *otherRuns) claim(ctx context.Context, wanted claims) (release func(), err error) {
	ctx, cancel := context.WithTimeout(ctx, longestClaim)
	defer cancel()
	locks := []*sharedLock{&o.account}
	if wanted.failsLogin {
		locks = append(locks, &o.logins)
	}
	if wanted.readsQueue || wanted.fillsQueue {
		locks = append(locks, &o.queue)
	}
	if wanted.prepared {
		locks = append(locks, &o.prepared)
	}
	held := 0
	for held < len(locks) && o.acquire(ctx, locks[held], held > 0 || wanted.account) {
		held++
	}
	if held < len(locks) {
		err = withheld("another run has held the account for "+longestClaim.String(), "wait until that run has ended")
	}
	return func() {
		for _, lock := range locks[:held] {
			lock.release()
		}
	}, err
}

func (o *otherRuns) acquire(ctx context.Context, lock *sharedLock, exclusive bool) bool {
	const pause = 2 * time.Millisecond
	lock.mu.Lock()
	defer lock.mu.Unlock()
	try := lock.file.TryRLock
	if exclusive {
		try = lock.file.TryLock
	}
	for lock.holders == 0 {
		locked, err := try()
		if locked || err != nil {
			break
		}
		o.announce(anotherRunNote)
		if !pace.Sleep(ctx, pause) {
			return false
		}
	}
	lock.holders++
	return true
}

func (l *sharedLock) release() {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.holders--
	if l.holders == 0 {
		_ = l.file.Unlock() // the end of the process frees it too
	}
}

package proof

import (
	"sync"
	"time"

	"github.com/eppspec/eppspec/internal/epp"
	"github.com/eppspec/eppspec/internal/sandbox/core"
)

// patientClock stands still until a client is plainly waiting. So a pending action
// lasts as long as a case needs to look at it, however slow the machine is.
type patientClock struct {
	mutex sync.Mutex
	now   time.Time
	// looks counts each question since the last action that was left pending.
	looks map[string]int
}

func newPatientClock() *patientClock { return &patientClock{now: time.Now(), looks: map[string]int{}} }

func (c *patientClock) read() time.Time {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	return c.now
}

// leap goes past the sandbox's review of whatever is pending.
func (c *patientClock) leap() {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.now = c.now.Add(50 * time.Millisecond); c.now.Before(time.Now()) {
		c.now = time.Now()
	}
	clear(c.looks)
}

func (c *patientClock) forget() {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	clear(c.looks)
}

func (c *patientClock) isWaiting(request *core.Request) bool {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if request.Writes() {
		return false
	}
	question := request.Object().First().Token()
	c.looks[question]++
	return c.looks[question] >= 3
}

func (c *patientClock) layer() core.Layer {
	return core.Layer{Commands: func(next core.Handler) core.Handler {
		return func(request *core.Request) *core.Response {
			if c.isWaiting(request) {
				c.leap()
			}
			response := next(request)
			if response.Code() == epp.Pending {
				c.forget()
			}
			return response
		}
	}}
}

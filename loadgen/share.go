package loadgen

import (
	"fmt"
	"slices"
	"time"

	"github.com/eppspec/eppspec/internal/client"
	"github.com/eppspec/eppspec/internal/threshold"
	"github.com/eppspec/eppspec/report"
)

// maxShares keeps a share's index within the two characters that names have for it.
const maxShares = 1000

// Share is one of Count equal parts of a load. Index counts from 0.
type Share struct {
	Index, Count int
	// Users lists the shares that log in to this one's accounts, itself included.
	// The target's limits are divided among them. Empty means all.
	Users []int
}

func (s Share) valid() bool {
	outside := func(index int) bool { return index < 0 || index >= s.Count }
	return s.Count <= maxShares && !slices.ContainsFunc(s.Users, outside) && slices.Contains(s.users(), s.Index)
}

func (s Share) users() []int {
	if len(s.Users) > 0 {
		return s.Users
	}
	all := make([]int, s.Count)
	for i := range all {
		all[i] = i
	}
	return all
}

func (p *plan) sessionsOf(share int) int {
	return (p.Sessions + p.Share.Count - 1 - share) / p.Share.Count
}

// sessionsPerRegistrar counts those of the busiest account, over all shares that use it.
func (p *plan) sessionsPerRegistrar() (sessions int) {
	for _, share := range p.Share.users() {
		sessions += (p.sessionsOf(share) + p.Registrars - 1) / p.Registrars
	}
	return sessions
}

// takeShare gives the client names of its own and its part of the target's limits.
func (p *plan) takeShare(c *client.Client) error {
	if p.Share.Count == 1 {
		return nil
	}
	users, t := len(p.Share.users()), c.Target
	if limit := t.Limits.Creates; limit > 0 && limit < users && (p.mix.has(create) || t.Writes && p.needsPool()) {
		return fmt.Errorf("the target's limits.creates of %d cannot be divided among %d shards that use one account", limit, users)
	}
	c.TakeShare(p.Share.Index, users)
	return nil
}

// Check finds the mistakes that Run would refuse, and sends nothing. It returns
// the result of a run that has yet to start. Without a Target it checks what
// holds for any target, and the result is nil.
func Check(options Options) (*report.Result, error) {
	if options.Target == "" {
		return nil, checkAlone(options)
	}
	c, err := client.Open(options.Target, options.URL)
	if err != nil {
		return nil, err
	}
	r, err := newRun(c, options)
	if err != nil {
		return nil, err
	}
	result := c.NewResult(report.KindLoad, time.Now())
	result.Workload = r.workload()
	return result, nil
}

func checkAlone(options Options) error {
	p := &plan{Options: options}
	p.Share.Count = max(p.Share.Count, 1)
	if err := p.checkRanges(); err != nil {
		return err
	}
	if _, err := readTempo(options); err != nil {
		return err
	}
	thresholds, err := threshold.Parse(options.Thresholds...)
	// Templates are read in the target's dialect.
	if err != nil || len(options.Templates) > 0 {
		return err
	}
	m, err := readMix(nil, options)
	if err != nil {
		return err
	}
	return thresholds.Check(m.names())
}

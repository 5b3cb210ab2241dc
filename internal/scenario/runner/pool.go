package runner

import (
	"slices"
	"sync"
)

// pool holds the fixtures that no case has. It is safe for concurrent use, and its zero value is empty.
type pool[T any] struct {
	mu   sync.Mutex
	idle []T
}

// take removes up to most of the fixtures that fit, the latest first.
func (p *pool[T]) take(most int, fits func(T) bool) (taken []T) {
	p.mu.Lock()
	defer p.mu.Unlock()
	for i := len(p.idle) - 1; i >= 0 && len(taken) < most; i-- {
		if fits(p.idle[i]) {
			taken = append(taken, p.idle[i])
			p.idle = slices.Delete(p.idle, i, i+1)
		}
	}
	return taken
}

func (p *pool[T]) put(fixture T) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.idle = append(p.idle, fixture)
}

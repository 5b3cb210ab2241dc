package loadgen

import (
	"math/bits"
	"slices"
)

// numbers is a set of small integers at one bit each.
type numbers struct{ words []uint64 }

func (s *numbers) add(n int64) {
	for int64(len(s.words)) <= n/64 {
		s.words = append(s.words, 0)
	}
	s.words[n/64] |= 1 << (n % 64)
}

func (s *numbers) drop(n int64) {
	if n/64 < int64(len(s.words)) {
		s.words[n/64] &^= 1 << (n % 64)
	}
}

func (s *numbers) has(n int64) bool {
	return n/64 < int64(len(s.words)) && s.words[n/64]&(1<<(n%64)) != 0
}

func (s *numbers) count() (count int64) {
	for _, word := range s.words {
		count += int64(bits.OnesCount64(word))
	}
	return count
}

// next returns the least member that is not below from.
func (s *numbers) next(from int64) (n int64, found bool) {
	for ; from/64 < int64(len(s.words)); from = (from/64 + 1) * 64 {
		if word := s.words[from/64] >> (from % 64); word != 0 {
			return from + int64(bits.TrailingZeros64(word)), true
		}
	}
	return 0, false
}

// all yields the members in order.
func (s *numbers) all(yield func(int64) bool) {
	for n, found := s.next(0); found && yield(n); {
		n, found = s.next(n + 1)
	}
}

func (s *numbers) clone() *numbers { return &numbers{slices.Clone(s.words)} }

func (s *numbers) union(other *numbers) *numbers {
	both := s.clone()
	for n := range other.all {
		both.add(n)
	}
	return both
}

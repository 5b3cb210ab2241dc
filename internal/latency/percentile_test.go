package latency

import (
	"testing"
	"time"
)

func TestAPercentileLeavesOutNoMoreThanItsShare(t *testing.T) {
	for _, c := range []struct {
		samples    int
		percentile float64
		want       int64
	}{{60, 99, 60}, {100, 99, 99}, {1000, 99.9, 999}, {1100, 99.9, 1099}, {3, 50, 2}, {4, 50, 2}, {1, 50, 1}, {0, 50, 0}} {
		h := New()
		for us := range c.samples {
			Record(h, time.Duration(us+1)*time.Microsecond)
		}
		if got := At(h, c.percentile); got != c.want {
			t.Errorf("p%v of 1 to %d: got %d, want %d", c.percentile, c.samples, got, c.want)
		}
	}
}

package proof

import (
	"testing"
	"time"

	"github.com/eppspec/eppspec/internal/scenario/runner"
)

func TestAFixtureIsPassedOnOnlyIfItIsAsItWasMade(t *testing.T) {
	t.Parallel()
	const refused, changing = "rfc5733.status.added-twice", "rfc5733.status.client-delete-prohibited"
	for _, tt := range []struct {
		first   string
		skew    time.Duration
		differs bool
		creates int
	}{
		{first: refused, skew: 100 * time.Hour, creates: 1},
		{first: refused, skew: 100 * time.Hour, differs: true, creates: 2},
		{first: refused, skew: 0, creates: 2},
		{first: changing, skew: 100 * time.Hour, creates: 2},
	} {
		r := settings()[0].serve(t)
		r.client.Target.Policy.ClockSkew, r.runner.Options.NoRetries = tt.skew, true
		r.runner.Options.Tamper = func(e runner.Evidence) {
			if tt.differs && e.Kind == runner.ReadBack {
				garble(nil, e)
			}
		}
		creates := r.run(r.casesNamed(tt.first, changing)).Usage.Creates
		if left := r.server.Inventory(); creates != tt.creates || len(left) > 0 {
			t.Errorf("%+v: %d creates, and the server still has %v", tt, creates, left)
		}
	}
}

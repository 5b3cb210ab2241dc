package proof

import "testing"

// mostCreates bounds what a whole run makes, since registries bill for it.
const mostCreates = 320

// The race detector judges this test too.
func TestEightCasesAtOnceGiveTheSameVerdicts(t *testing.T) {
	t.Parallel()
	for i, s := range settings() {
		if !s.primary || i > 0 && !*exhaustive {
			continue
		}
		t.Run(s.name, func(t *testing.T) {
			t.Parallel()
			alone, together := s.serve(t), s.serve(t)
			together.runner.Options.Parallel = 8
			want, got := alone.run(alone.library.Cases), together.runClean(together.library.Cases)
			if creates := want.Usage.Creates; i == 0 && creates > mostCreates {
				t.Errorf("one at a time, the cases made %d objects", creates)
			}
			for i, outcome := range got.Cases {
				if outcome.ID != want.Cases[i].ID || outcome.Status != want.Cases[i].Status || len(outcome.Attempts) > 0 {
					t.Errorf("alone: %s\ntogether, in %d attempts: %s", explain(want.Cases[i]), len(outcome.Attempts), explain(outcome))
				}
			}
		})
	}
}

package measure

import "time"

// Shard places a result within a divided load. The result's Workload has the totals.
type Shard struct {
	// Number runs from 1 to Count.
	Number int `json:"number"`
	Count  int `json:"count"`
	// Worker names the machine.
	Worker string `json:"worker,omitempty"`
	// Start is the time that all shards were given. This one began LateUS after it.
	Start  time.Time `json:"start,omitzero"`
	LateUS int64     `json:"late_us"`
	// Clock is set where a coordinator measured it.
	Clock *ClockOffset `json:"clock,omitempty"`
	// Thresholds are the expressions by which the merged result is judged.
	Thresholds []string `json:"thresholds,omitempty"`
	// Digest identifies the settings that Workload leaves out, such as templates.
	Digest string `json:"digest,omitempty"`
	// OwnAccounts is set if the shard took the target's limits for itself alone.
	OwnAccounts bool `json:"own_accounts,omitempty"`
}

// ClockOffset is how far a worker's clock is ahead of the coordinator's, give or
// take ErrorUS.
type ClockOffset struct {
	OffsetUS int64 `json:"offset_us"`
	ErrorUS  int64 `json:"error_us"`
}

// ShardSummary is one shard's line in a merged result.
type ShardSummary struct {
	Number int    `json:"number"`
	Worker string `json:"worker,omitempty"`
	RunID  string `json:"run_id,omitempty"`
	// Missing is set if there is no result from it; Stopped says why it ended early.
	Missing bool         `json:"missing,omitempty"`
	Stopped string       `json:"stopped,omitempty"`
	LateUS  int64        `json:"late_us"`
	Clock   *ClockOffset `json:"clock,omitempty"`
	// Total takes all its commands together, and has no histograms.
	Total CommandStats `json:"total"`
}

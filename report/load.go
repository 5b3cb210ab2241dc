package report

// Load is the part of a Result that a load fills in.
type Load struct {
	Commands map[string]CommandStats `json:"commands,omitempty"`
}

// CommandStats sums up one kind of command. Count is OK plus Errors.
type CommandStats struct {
	Count  int64 `json:"count"`
	OK     int64 `json:"ok"`
	Errors int64 `json:"errors"`
	// Latency counts from when a command was due, Service from when it was sent.
	Latency Percentiles `json:"latency_us"`
	Service Percentiles `json:"service_us"`
}

// Percentiles are in microseconds.
type Percentiles struct {
	P50  int64 `json:"p50"`
	P90  int64 `json:"p90"`
	P99  int64 `json:"p99"`
	P999 int64 `json:"p99_9"`
	Max  int64 `json:"max"`
}

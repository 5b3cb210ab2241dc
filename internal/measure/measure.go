// Package measure holds the raw material of a load's result, and adds it up. Its
// JSON keys are part of the stored format; its Go names are promised to nobody.
package measure

// CommandStats sums up one kind of command. Count is OK plus Errors, and all but
// Unsent of them went to the server.
type CommandStats struct {
	Count  int64 `json:"count"`
	OK     int64 `json:"ok"`
	Errors int64 `json:"errors"`
	// Unsent, Unanswered and Wrong are among Errors; the other errors are refusals.
	Unsent     int64 `json:"unsent"`
	Unanswered int64 `json:"unanswered"`
	Wrong      int64 `json:"wrong"`
	// Rate is OK a second.
	Rate float64 `json:"rate"`
	// Latency counts from when a command was due, Service from when it was sent. They
	// hold the successes, and the commands without a reply as of when they were given up.
	Latency Percentiles `json:"latency_us"`
	Service Percentiles `json:"service_us"`
	// ErrorLatency is the latency of refusals and wrong replies.
	ErrorLatency Percentiles `json:"error_latency_us,omitzero"`
	Histograms   Histograms  `json:"histograms,omitzero"`
}

// Histograms hold the times that the percentiles of the same names come from.
type Histograms struct {
	Latency      Histogram `json:"latency,omitempty"`
	Service      Histogram `json:"service,omitempty"`
	ErrorLatency Histogram `json:"error_latency,omitempty"`
}

// Percentiles are in microseconds.
type Percentiles struct {
	P50  int64 `json:"p50"`
	P90  int64 `json:"p90"`
	P99  int64 `json:"p99"`
	P999 int64 `json:"p99_9"`
	Max  int64 `json:"max"`
}

// Timing is a set of times that are not those of a command.
type Timing struct {
	Count       int64       `json:"count"`
	Percentiles Percentiles `json:"us"`
	Histogram   Histogram   `json:"histogram,omitempty"`
}

// Interval is a second of the run, or 2, 4, 8… seconds of a long one. The last
// one lasts until the run's end. It lists only commands that ended within it.
type Interval struct {
	// StartUS counts from the end of the warm-up.
	StartUS    int64                   `json:"start_us"`
	DurationUS int64                   `json:"duration_us"`
	Commands   map[string]CommandStats `json:"commands"`
}

// SessionStats counts connections over the whole run. Times include connecting.
type SessionStats struct {
	// Logins are the first login of each session.
	Logins Timing `json:"logins"`
	// Drops counts the sessions lost, Reconnects those regained, and
	// FailedReconnects the attempts in vain.
	Drops            int64  `json:"drops"`
	Reconnects       Timing `json:"reconnects"`
	FailedReconnects int64  `json:"failed_reconnects"`
	// Connect and Handshake are the TCP and TLS parts of the latency, where each
	// request has a connection of its own.
	Connect   Timing `json:"connect,omitzero"`
	Handshake Timing `json:"handshake,omitzero"`
}

// Generator describes the load generator's own part in the figures.
type Generator struct {
	// Lag is how long after its time a command was sent though a session was free.
	Lag Timing `json:"lag"`
	// CPUUS is the processor time used during DurationUS, on up to Cores cores.
	CPUUS int64 `json:"cpu_us"`
	Cores int   `json:"cores"`
	// WarmupCommands were sent before the measured time.
	WarmupCommands int64 `json:"warmup_commands,omitempty"`
	// Clamped counts times beyond the histograms' range, which stand at its end.
	Clamped int64 `json:"clamped,omitempty"`
	// Warnings say that the generator, and not the server, may have been the limit.
	Warnings []string `json:"warnings,omitempty"`
}

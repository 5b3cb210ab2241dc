package report

import "time"

// Load is the part of a Result that a load fills in. The warm-up is in none of
// its figures. After a capacity search they describe the best step.
type Load struct {
	Workload Workload `json:"workload,omitzero"`
	// Measured is when the measured time began; DurationUS runs from there to the last reply.
	Measured   time.Time               `json:"measured,omitzero"`
	DurationUS int64                   `json:"duration_us,omitempty"`
	Commands   map[string]CommandStats `json:"commands,omitempty"`
	// Series divides Commands by when each command ended.
	Series []Interval `json:"series,omitempty"`
	// Errors has the commonest first. Wrong replies count even in the warm-up, the
	// read-back and the clean-up.
	Errors     []ErrorGroup `json:"errors,omitempty"`
	Sessions   SessionStats `json:"sessions,omitzero"`
	Generator  Generator    `json:"generator,omitzero"`
	ReadBack   *ReadBack    `json:"read_back,omitempty"`
	Thresholds []Threshold  `json:"thresholds,omitempty"`
	Capacity   *Capacity    `json:"capacity,omitempty"`
	Race       *Race        `json:"race,omitempty"`
	// Caveats say what the figures do not show.
	Caveats []string `json:"caveats,omitempty"`
}

// Workload is what was asked for. Runs are comparable if all but Seed agree.
type Workload struct {
	// Shape is closed, constant, poisson, ramp, step, capacity or race.
	Shape string `json:"shape"`
	// Rate is in commands a second over all sessions; EndRate is where a ramp or the steps end.
	Rate       float64        `json:"rate,omitempty"`
	EndRate    float64        `json:"end_rate,omitempty"`
	Steps      int            `json:"steps,omitempty"`
	Sessions   int            `json:"sessions"`
	Registrars int            `json:"registrars"`
	Pipeline   int            `json:"pipeline"`
	DurationUS int64          `json:"duration_us"`
	WarmupUS   int64          `json:"warmup_us"`
	Mix        map[string]int `json:"mix,omitempty"`
	// NamesPerCheck names go in a check, and the share Existing of them is registered.
	NamesPerCheck int     `json:"names_per_check"`
	Existing      float64 `json:"existing"`
	Seed          uint64  `json:"seed"`
}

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

// ErrorKind says what became of a command that did not succeed.
type ErrorKind string

// The kinds of error.
const (
	// Refused: a proper reply with a code of 2000 or more.
	Refused ErrorKind = "refused"
	// Wrong: a reply that is malformed, answers another command or is untrue.
	Wrong ErrorKind = "wrong"
	// Unanswered: the command was sent, and timed out or lost its connection.
	Unanswered ErrorKind = "unanswered"
	// Unsent: the command fell due and could not be sent.
	Unsent ErrorKind = "unsent"
)

// ErrorGroup counts the errors of one command with one code and cause.
type ErrorGroup struct {
	Command string    `json:"command"`
	Kind    ErrorKind `json:"kind"`
	// Code is the result code, or 0 without one.
	Code  int    `json:"code,omitempty"`
	Cause string `json:"cause"`
	Count int64  `json:"count"`
	// Detail and Example describe the first.
	Detail  string    `json:"detail,omitempty"`
	Example *Exchange `json:"example,omitempty"`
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

// ReadBack is the outcome of asking for every domain whose create was
// acknowledged, and which the load did not delete.
type ReadBack struct {
	Acknowledged int64 `json:"acknowledged"`
	Found        int64 `json:"found"`
	Lost         int64 `json:"lost"`
	// Unchecked ones got no usable answer, or the run was interrupted first.
	Unchecked int64 `json:"unchecked"`
	// LostNames are the first few.
	LostNames []string `json:"lost_names,omitempty"`
}

// Threshold is a demand on the figures, and whether it was met.
type Threshold struct {
	Expression string `json:"expression"`
	// Status is Pass, Fail, or Skip for a preset's demand on commands that did not run.
	Status Status `json:"status"`
	// Actual is the measured value with its unit.
	Actual string `json:"actual"`
	// Tolerates lists the commands whose errors this threshold judges. Errors of
	// other commands fail the run.
	Tolerates []string `json:"tolerates,omitempty"`
}

// Capacity is the outcome of a search for the highest rate that meets the thresholds.
type Capacity struct {
	// Rate is the highest that passed; 0 if none did.
	Rate float64 `json:"rate"`
	// Limit says what ended the search.
	Limit string `json:"limit"`
	// Steps are in the order of their rates.
	Steps []CapacityStep `json:"steps"`
}

// CapacityStep is one rate that was tried, with all commands taken together.
type CapacityStep struct {
	Rate     float64     `json:"rate"`
	Achieved float64     `json:"achieved"`
	Count    int64       `json:"count"`
	Errors   int64       `json:"errors"`
	Latency  Percentiles `json:"latency_us"`
	Passed   bool        `json:"passed"`
	// Failures say why the step did not pass.
	Failures []string `json:"failures,omitempty"`
}

// Race is the outcome of all sessions creating one name at once, round after round.
type Race struct {
	Rounds int64 `json:"rounds"`
	// NoWinner and SeveralWinners count the rounds without exactly one winner.
	NoWinner       int64 `json:"no_winner"`
	SeveralWinners int64 `json:"several_winners"`
	// Contested are the first few names that were granted more than once.
	Contested []string `json:"contested,omitempty"`
	// Winners lists the sessions that won, the most successful first.
	Winners []RaceWinner `json:"winners"`
}

// RaceWinner is a session, numbered from 1, and the rounds that it won.
type RaceWinner struct {
	Registrar string `json:"registrar"`
	Session   int    `json:"session"`
	Wins      int64  `json:"wins"`
}

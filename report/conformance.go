package report

// Conformance is the part of a Result that a run of the cases fills in.
type Conformance struct {
	// CatalogueDigest identifies the requirements and built-in cases, as SHA-256 in hex.
	CatalogueDigest string `json:"catalogue_digest,omitempty"`
	// Cases are the selected cases in their order, run or not.
	Cases []Case `json:"cases,omitempty"`
	// Unselected lists the dialect's cases that the selection left out.
	Unselected []string `json:"unselected,omitempty"`
	Usage      Usage    `json:"usage,omitzero"`
	// StaleBaseline names the baseline's entries that now pass, where that fails the run.
	StaleBaseline []string `json:"stale_baseline,omitempty"`
	// Notes are remarks on the run as a whole.
	Notes []string `json:"notes,omitempty"`
}

// Usage is what a run cost the server.
type Usage struct {
	Commands    int `json:"commands"`
	Logins      int `json:"logins"`
	Connections int `json:"connections"`
	Creates     int `json:"creates"`
	// Writes are the commands that could change something, refused or not. Refusals are the replies of 2000 or more.
	Writes   int `json:"writes,omitempty"`
	Refusals int `json:"refusals,omitempty"`
}

// Status is the verdict on one case.
type Status string

// The verdicts.
const (
	Pass Status = "pass"
	Fail Status = "fail"
	// Warn is a broken SHOULD, an unexpected but fair code, or a dialect's known departure.
	Warn Status = "warn"
	// Skip means that the case does not apply.
	Skip Status = "skip"
	// Blocked means that the case's set-up failed.
	Blocked Status = "blocked"
	// Known is a failure that the baseline lists.
	Known Status = "known"
)

// SkipKind tells a case that cannot apply from one that the target withheld.
type SkipKind string

// The kinds of skip.
const (
	// NotApplicable: the server's services, policy or transport rule the case out.
	NotApplicable SkipKind = "not-applicable"
	// Withheld: it needs writes, an opt-in, another account, a session or a prepared object.
	Withheld SkipKind = "withheld"
	// NotReached: the run ended first.
	NotReached SkipKind = "not-reached"
)

// Case is the outcome of one case.
type Case struct {
	ID     string   `json:"id"`
	Status Status   `json:"status"`
	Spec   string   `json:"spec"`
	Title  string   `json:"title"`
	Labels []string `json:"labels,omitempty"`
	// Source is the scenario's file and line.
	Source       string        `json:"source"`
	Requirements []Requirement `json:"requirements,omitempty"`
	// Reason says why the case is skipped, blocked or known. Cases with one cause
	// have the same reason, so that reports can show it once.
	Reason   string   `json:"reason,omitempty"`
	SkipKind SkipKind `json:"skip_kind,omitempty"`
	// Advice names the setting or action that would let the case run.
	Advice     string    `json:"advice,omitempty"`
	Findings   []Finding `json:"findings,omitempty"`
	DurationUS int64     `json:"duration_us"`
	// Exchanges is the case's transcript.
	Exchanges []Exchange `json:"exchanges,omitempty"`
	// Attempts is set if the case was played more than once. The findings and the
	// transcript of the attempt that stands are the case's own; the other attempts have
	// theirs only where they differ from it.
	Attempts []Attempt `json:"attempts,omitempty"`
	// Intermittent marks a case whose attempts differ. It fails if one drew a wrong
	// answer, and not for a lost connection or a throttle.
	Intermittent bool `json:"intermittent,omitempty"`
	// Fault marks a blocked case in which eppspec itself went wrong.
	Fault bool `json:"fault,omitempty"`
}

// Attempt is one playing of a case.
type Attempt struct {
	Status Status `json:"status"`
	// Cause says why it needed confirming: wrong-answer, refusal, stale-read,
	// lost-connection or timeout. Or it says what made it void: throttled, read-lag,
	// session-limit, another-run or used-object.
	Cause     string     `json:"cause,omitempty"`
	Reason    string     `json:"reason,omitempty"`
	Findings  []Finding  `json:"findings,omitempty"`
	Exchanges []Exchange `json:"exchanges,omitempty"`
}

// Requirement is the catalogue entry that a case covers.
type Requirement struct {
	ID      string `json:"id"`
	Spec    string `json:"spec"`
	Section string `json:"section"`
	// Level is MUST, SHOULD or MAY.
	Level string `json:"level"`
	// Basis is keyword, schema or statement: how the document imposes it. It may be empty.
	Basis string `json:"basis,omitempty"`
	Text  string `json:"text"`
	// URL leads to the section, where the specification is online.
	URL string `json:"url,omitempty"`
}

// Force gives the level, and says so where no keyword of the document stands behind it.
func (q Requirement) Force() string {
	switch q.Basis {
	case "schema":
		return q.Level + ", by the schema"
	case "statement":
		return q.Level + ", by a plain statement"
	}
	return q.Level
}

// Finding is one thing that was not as expected.
type Finding struct {
	// Warning marks a finding that does not fail the case.
	Warning bool `json:"warning,omitempty"`
	// Source is the file and line of the expectation.
	Source string `json:"source,omitempty"`
	// Step counts from 1; it is 0 for set-up and for rules on every reply.
	Step int `json:"step,omitempty"`
	// Subject is what was compared: "result code", or a path in the reply.
	Subject  string `json:"subject"`
	Expected string `json:"expected"`
	Actual   string `json:"actual"`
	Note     string `json:"note,omitempty"`
	// Story tells how explore brought the finding about, in a line for each step.
	Story string `json:"story,omitempty"`
	// Exchange is the request and reply at fault.
	Exchange *Exchange `json:"exchange,omitempty"`
}

// Exchange is a request and its reply, with secrets masked.
type Exchange struct {
	Registrar string `json:"registrar"`
	// Purpose is "set-up", "step 2", "read-back", "control" or "clean-up". With "program of step 2",
	// the request is a run step's arguments and the reply its output.
	Purpose string `json:"purpose,omitempty"`
	// Request is empty for the greeting that opens a connection.
	Request string `json:"request,omitempty"`
	Reply   string `json:"reply,omitempty"`
	// Error says why there is no reply.
	Error      string `json:"error,omitempty"`
	DurationUS int64  `json:"duration_us"`
}

// Package loadgen puts an EPP server under load, verifies every reply, and
// measures what the server's clients would feel.
package loadgen

import (
	"context"
	"io"
	"time"

	"github.com/eppspec/eppspec/internal/measure"
)

// Options describe a load. Start from Defaults. Those that share a name with a
// flag of eppspec load mean the same, and errors name them by that flag.
type Options struct {
	// Target is the path of the target file; URL, if set, replaces its url.
	Target, URL string

	Sessions int
	// Registrars is how many of the target's accounts share the sessions; 0 is
	// one, or all of them in a race.
	Registrars int
	Pipeline   int

	// Rate is "", "max", a rate such as 50 or 100/m, or a range such as 100..500.
	Rate string
	// Shape is constant, poisson, ramp or step; "" follows from Rate and Steps.
	Shape            string
	Steps            int
	Duration, Warmup time.Duration
	// Seed fixes the sequence of commands and Poisson arrivals; 0 picks one.
	Seed uint64

	// Mix weighs the commands, as in check=70,info=20,create=10.
	Mix string
	// Templates add commands to choose from in Mix, each as NAME=FILE.
	Templates []string
	// ReadTemplate, when set, is asked for each FILE in place of the file system.
	ReadTemplate  func(file string) ([]byte, error)
	NamesPerCheck int
	Existing      float64
	// Domains is how many domains each registrar makes for info and check to ask about.
	Domains int

	Capacity bool
	Race     bool
	// Rounds ends a race before its Duration; 0 does not.
	Rounds     int
	Thresholds []string
	// GiveUpAfter ends a run whose sessions have met nothing but failure for so long.
	GiveUpAfter time.Duration

	// Keep leaves the objects on the server.
	Keep bool

	// Metrics is an address at which to serve Prometheus metrics.
	Metrics string
	// Progress gets bars if it is a terminal, and otherwise a line now and then.
	Progress io.Writer

	// Share, when set, runs a part of Sessions and Rate.
	Share Share
	// Ready, when set, is called once all sessions are logged in, and says when to start.
	Ready func(context.Context) (time.Time, error)
	// OnInterval, when set, is given each second's figures. It must return quickly.
	OnInterval func(measure.Interval)
}

// Defaults returns the options of eppspec load without flags.
func Defaults() Options {
	return Options{
		Sessions: 1, Pipeline: 1, Duration: 10 * time.Second, Mix: "check=70,info=20,create=10",
		NamesPerCheck: 1, Domains: 5, GiveUpAfter: 10 * time.Second,
	}
}

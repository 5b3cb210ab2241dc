package target

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"
)

// Limits hold for each registrar. Zero means none.
type Limits struct {
	Sessions int  `yaml:"sessions"`
	Rate     Rate `yaml:"rate"`
	Creates  int  `yaml:"creates"`
	// Writes and Refusals hold for one run, its clean-up included.
	Writes   int `yaml:"writes"`
	Refusals int `yaml:"refusals"`
}

// Budgeted reports whether writes or refusals are limited.
func (l Limits) Budgeted() bool { return l.Writes > 0 || l.Refusals > 0 }

// Rate is a number of commands a second.
type Rate float64

var rateUnits = map[string]time.Duration{
	"": time.Second, "s": time.Second, "sec": time.Second, "second": time.Second,
	"m": time.Minute, "min": time.Minute, "minute": time.Minute, "h": time.Hour, "hour": time.Hour,
}

// UnmarshalText reads 50, 50/s, 100/m or 1000/h.
func (r *Rate) UnmarshalText(text []byte) error {
	count, unit, _ := strings.Cut(strings.ToLower(strings.ReplaceAll(string(text), " ", "")), "/")
	number, err := strconv.ParseFloat(count, 64)
	per, known := rateUnits[unit]
	if err != nil || !known || !(number > 0) || math.IsInf(number, 0) {
		return fmt.Errorf("%q is not a rate such as 50, 50/s, 100/m or 1000/h", text)
	}
	*r = Rate(number / per.Seconds())
	return nil
}

// Interval is the gap between commands at this rate; zero for no limit.
func (r Rate) Interval() time.Duration {
	if r <= 0 {
		return 0
	}
	return time.Duration(float64(time.Second) / float64(r))
}

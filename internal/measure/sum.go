package measure

import (
	"cmp"
	"maps"
	"slices"

	"github.com/eppspec/eppspec/internal/latency"
)

// Histogram is an HDR histogram of microseconds, in HdrHistogram's compressed V2
// form and Base64. The empty string holds no values.
type Histogram string

// UnmarshalText refuses a damaged histogram, so those in an opened result are sound.
func (h *Histogram) UnmarshalText(text []byte) error {
	*h = Histogram(text)
	_, err := latency.Decode(string(text))
	return err
}

func addHistograms(parts ...Histogram) (Histogram, Percentiles, int64) {
	parts = slices.DeleteFunc(parts, func(h Histogram) bool { return h == "" })
	if len(parts) == 0 {
		return "", Percentiles{}, 0
	}
	sum, encoded := latency.Sum(parts...), parts[0]
	if len(parts) > 1 {
		encoded = Histogram(latency.Encode(sum))
	}
	at := func(percentile float64) int64 { return latency.At(sum, percentile) }
	return encoded, Percentiles{at(50), at(90), at(99), at(99.9), sum.Max()}, sum.TotalCount()
}

// SumTimings adds the parts' histograms and works out the count and percentiles.
func SumTimings(parts ...Timing) (sum Timing) {
	histograms := make([]Histogram, len(parts))
	for i, part := range parts {
		histograms[i] = part.Histogram
	}
	sum.Histogram, sum.Percentiles, sum.Count = addHistograms(histograms...)
	return sum
}

// SumStats adds the parts' counts and histograms, and works out the percentiles
// and the rate over a duration.
func SumStats(durationUS int64, parts ...CommandStats) (sum CommandStats) {
	var latencies, services, errorLatencies []Histogram
	for _, part := range parts {
		sum.OK += part.OK
		sum.Errors += part.Errors
		sum.Unsent += part.Unsent
		sum.Unanswered += part.Unanswered
		sum.Wrong += part.Wrong
		latencies = append(latencies, part.Histograms.Latency)
		services = append(services, part.Histograms.Service)
		errorLatencies = append(errorLatencies, part.Histograms.ErrorLatency)
	}
	sum.Count = sum.OK + sum.Errors
	if durationUS > 0 {
		sum.Rate = float64(sum.OK) * 1e6 / float64(durationUS)
	}
	sum.Histograms.Latency, sum.Latency, _ = addHistograms(latencies...)
	sum.Histograms.Service, sum.Service, _ = addHistograms(services...)
	sum.Histograms.ErrorLatency, sum.ErrorLatency, _ = addHistograms(errorLatencies...)
	return sum
}

// SumIntervals joins intervals, side by side or one after another, into one that
// spans them. For a whole series that gives a load's Commands and DurationUS.
func SumIntervals(parts ...Interval) Interval {
	sum := Interval{Commands: map[string]CommandStats{}}
	if len(parts) == 0 {
		return sum
	}
	sum.StartUS = slices.MinFunc(parts, func(a, b Interval) int { return cmp.Compare(a.StartUS, b.StartUS) }).StartUS
	byCommand := map[string][]CommandStats{}
	for _, part := range parts {
		sum.DurationUS = max(sum.DurationUS, part.StartUS+part.DurationUS-sum.StartUS)
		for name, stats := range part.Commands {
			byCommand[name] = append(byCommand[name], stats)
		}
	}
	for name, stats := range byCommand {
		sum.Commands[name] = SumStats(sum.DurationUS, stats...)
	}
	return sum
}

// Regroup joins the intervals that start within the same multiple of a width.
// They may come from several series, in any order.
func Regroup(intervals []Interval, widthUS int64) []Interval {
	groups := map[int64][]Interval{}
	for _, interval := range intervals {
		groups[interval.StartUS/widthUS] = append(groups[interval.StartUS/widthUS], interval)
	}
	var series []Interval
	for _, slot := range slices.Sorted(maps.Keys(groups)) {
		series = append(series, SumIntervals(groups[slot]...))
	}
	return series
}

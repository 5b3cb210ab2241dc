package baseline

import (
	"strings"
	"testing"

	"github.com/eppspec/eppspec/internal/testutil/reporttest"
	"github.com/eppspec/eppspec/report"
)

// twoProblems has a.one and b.one in one problem, and c.one in another.
func twoProblems() *report.Result {
	result := reporttest.Conformance(reporttest.Case("a.one", report.Fail), reporttest.Case("a.two", report.Pass),
		reporttest.Case("b.one", report.Fail), reporttest.Case("c.one", report.Fail), reporttest.Case("d.one", report.Pass),
		reporttest.Case("e.one", report.Pass), reporttest.Case("e.two", report.Skip))
	result.Cases[2].Requirements = result.Cases[0].Requirements
	result.Cases[3].Findings = []report.Finding{{Step: 1, Subject: "//domain:exDate", Expected: "a date", Actual: "nothing"}}
	return result
}

func TestGlobsAndProblems(t *testing.T) {
	problem := twoProblems().Problems()[0]
	for entry, want := range map[string]string{
		"id: '[ab].*'":                     "known known fail; ",
		"problem: " + problem.ID:           "known known fail; ",
		"problem: '" + problem.Title + "'": "known known fail; ",
		"id: '*'":                          "known known known; ",
		"id: d.*":                          "fail fail fail; d.*",
		"id: d.one":                        "fail fail fail; d.one",
		"id: e.*":                          "fail fail fail; ",
		"id: z.*":                          "fail fail fail; ",
		"problem: p00000000":               "fail fail fail; p00000000",
	} {
		result := twoProblems()
		path := reporttest.File(t, "known.yaml", "format: 1\nknown:\n  - "+entry+"\n    reason: ticket 7\n")
		mustLoad(t, path).Apply(result, true)
		got := strings.Join([]string{string(result.Cases[0].Status), string(result.Cases[2].Status), string(result.Cases[3].Status)}, " ")
		if got += "; " + strings.Join(result.StaleBaseline, " "); got != want {
			t.Errorf("%s: got %q, want %q", entry, got, want)
		}
		if _, err := Write(path, result); err != nil {
			t.Fatal(err)
		}
		again := twoProblems()
		mustLoad(t, path).Apply(again, true)
		if again.Verdict() != report.Passed || again.Cases[0].Reason != result.Cases[0].Reason && result.Cases[0].Reason != "" {
			t.Errorf("%s: written anew, the run is %s, and %+v", entry, again.Verdict(), again.Cases[0])
		}
	}
}

func TestOnlyAStrictBaselineFailsWhatNowPasses(t *testing.T) {
	known := mustLoad(t, reporttest.File(t, "known.yaml", "format: 1\nknown: [{id: a.one, reason: x}, {problem: p1, reason: x}]"))
	result := reporttest.Conformance(reporttest.Case("a.one", report.Pass))
	result.Unselected = []string{"a.two"}
	known.Apply(result, true)
	if result.Verdict() != report.Failed || len(result.StaleBaseline) != 1 {
		t.Errorf("got %s, %q", result.Verdict(), result.StaleBaseline)
	}
	if notes := strings.Join(result.Notes, "\n"); !strings.Contains(notes, "p1 excuses no failure here, but this run leaves out") {
		t.Errorf("the notes are %s", notes)
	}
	known.Apply(result, false)
	if result.Verdict() != report.Passed {
		t.Errorf("got %s", result.Verdict())
	}
}

func TestMistakesInGlobsAndProblems(t *testing.T) {
	for entry, want := range map[string]string{"id: 'a.['": "is not a glob", "id: a, problem: b": "both id and problem"} {
		_, err := Load(reporttest.File(t, "known.yaml", "format: 1\nknown:\n  - {"+entry+", reason: x}\n"))
		if err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), ":3") {
			t.Errorf("%s: got %v", entry, err)
		}
	}
}

// A hole in one extension must not excuse the same hole in every update.
func TestAProblemThatHasGrownIsNotExcusedWhole(t *testing.T) {
	accepted := func(id, extension string) report.Case {
		request := `<epp xmlns="urn:ietf:params:xml:ns:epp-1.0"><command><update><update xmlns="urn:ietf:params:xml:ns:domain-1.0"/></update>` +
			extension + `</command></epp>`
		exchange := &report.Exchange{Purpose: "step 1", Request: request}
		finding := report.Finding{Step: 1, Subject: "result code", Expected: "2201 (not authorized)", Actual: `1000 "done"`, Exchange: exchange}
		return report.Case{ID: id, Status: report.Fail, Findings: []report.Finding{finding}}
	}
	restore := accepted("a.restore", `<extension><update xmlns="urn:ietf:params:xml:ns:rgp-1.0"/></extension>`)
	id := reporttest.Conformance(restore).Problems()[0].ID
	grown := reporttest.Conformance(restore, accepted("a.status", ""), accepted("a.auth-info", ""))
	if problems := grown.Problems(); len(problems) != 1 {
		t.Fatalf("got %+v", problems)
	}
	mustLoad(t, reporttest.File(t, "known.yaml", "format: 1\nknown: [{problem: "+id+", reason: x}]")).Apply(grown, false)
	if grown.Cases[0].Status != report.Known || grown.Cases[1].Status != report.Fail || grown.Cases[2].Status != report.Fail {
		t.Errorf("got %+v", grown.Cases)
	}
}

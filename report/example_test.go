package report_test

import (
	"fmt"
	"log"

	"github.com/eppspec/eppspec/report"
)

// A program reads the folder that "eppspec run --out" wrote, and lists the failures.
func ExampleOpen() {
	result, err := report.Open("testdata/results")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Target.URL, result.Verdict())
	for _, c := range result.Cases {
		if c.Status != report.Fail {
			continue
		}
		for _, finding := range c.Findings {
			fmt.Printf("%s: %s: expected %s, got %s\n", c.ID, finding.Subject, finding.Expected, finding.Actual)
		}
	}
	// Output:
	// tls://epp.heron.test:700 failed
	// rfc5731.create.duplicate: result code: expected 2302, got 1000
}

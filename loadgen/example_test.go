package loadgen_test

import (
	"context"
	"fmt"
	"time"

	"github.com/eppspec/eppspec/loadgen"
)

func ExampleRun() {
	targetFile, stop := startTestRegistry()
	defer stop()

	options := loadgen.Defaults()
	options.Target = targetFile
	options.Sessions, options.Duration = 4, 100*time.Millisecond
	options.Mix = "check=100"
	options.Thresholds = []string{"check.p99<1m"}

	result, err := loadgen.Run(context.Background(), options)
	if err != nil {
		fmt.Println("bad options or target:", err)
		return
	}
	fmt.Println(result.Verdict(), "with", result.Commands["check"].Errors, "errors")
	// Output: passed with 0 errors
}

func ExampleCheck() {
	options := loadgen.Defaults()
	options.Mix, options.Thresholds = "check=80,info=20", []string{"create.p99<200ms"}

	_, err := loadgen.Check(options)
	fmt.Println(err)
	// Output: threshold "create.p99<200ms": the load sends no create, only check, info
}

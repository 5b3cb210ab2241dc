package suites

import (
	"fmt"
	"io"
	"os"
	"sync/atomic"
	"time"

	"github.com/vbauerster/mpb/v8"
	"github.com/vbauerster/mpb/v8/decor"
	"golang.org/x/term"

	"github.com/eppspec/eppspec/report"
)

// lineEvery is how often progress is printed where there is no terminal.
const lineEvery = 10 * time.Second

// progress is a bar on a terminal and a line now and then elsewhere. A nil one
// shows nothing.
type progress struct {
	out         io.Writer
	total, done int
	failed      atomic.Int64
	lastLine    time.Time
	bars        *mpb.Progress
	bar         *mpb.Bar
}

func newProgress(out io.Writer, total int) *progress {
	if out == nil {
		return nil
	}
	p := &progress{out: out, total: total, lastLine: time.Now()}
	if file, ok := out.(*os.File); ok && term.IsTerminal(int(file.Fd())) {
		p.bars = mpb.New(mpb.WithOutput(out), mpb.WithWidth(40))
		p.bar = p.bars.AddBar(int64(total), mpb.BarRemoveOnComplete(), mpb.AppendDecorators(
			decor.CountersNoUnit("%d of %d cases"),
			decor.Any(func(decor.Statistics) string { return fmt.Sprintf(", %d failed", p.failed.Load()) }),
		))
	}
	return p
}

func (p *progress) record(status report.Status) {
	if p == nil {
		return
	}
	if p.done++; status == report.Fail {
		p.failed.Add(1)
	}
	if p.bar != nil {
		p.bar.Increment()
	} else if time.Since(p.lastLine) >= lineEvery {
		p.lastLine = time.Now()
		fmt.Fprintf(p.out, "%d of %d cases, %d failed\n", p.done, p.total, p.failed.Load())
	}
}

func (p *progress) close() {
	if p != nil && p.bar != nil {
		p.bar.Abort(true)
		p.bars.Wait()
	}
}

package report_test

import (
	"context"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"

	"github.com/eppspec/eppspec/internal/reference"
	"github.com/eppspec/eppspec/internal/reporttest"
	"github.com/eppspec/eppspec/report"
)

// tab is a page in headless Chromium.
type tab struct {
	t   *testing.T
	ctx context.Context
}

func newTab(t *testing.T) tab {
	t.Helper()
	const patience = 3 * time.Minute
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(reference.Tool(t, "chromium")), chromedp.DisableGPU,
		chromedp.WSURLReadTimeout(patience), chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true))
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox)
	}
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewContext(ctx)
	t.Cleanup(cancel)
	return tab{t, ctx}
}

func (b tab) do(steps ...chromedp.Action[chromedp.Void]) {
	b.t.Helper()
	if err := chromedp.Do(b.ctx, steps...); err != nil {
		b.t.Fatal(err)
	}
}

func (b tab) open(result *report.Result) {
	b.t.Helper()
	b.do(chromedp.Navigate("file://" + filepath.ToSlash(filepath.Join(saved(b.t, result), "report.html"))))
}

func (b tab) expect(expression, want string) {
	b.t.Helper()
	if got, err := chromedp.Run(b.ctx, chromedp.Evaluate[string]("String("+expression+")")); err != nil || got != want {
		b.t.Errorf("%s is %q, want %q (%v)", expression, got, want, err)
	}
}

func (b tab) emulate(media, scheme string) {
	b.t.Helper()
	features := []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: scheme}}
	if _, err := chromedp.Call(b.ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Media: media, Features: features}); err != nil {
		b.t.Fatal(err)
	}
}

func TestPagesInABrowser(t *testing.T) {
	const visible = `[...document.querySelectorAll(".case")].filter(c => c.checkVisibility()).map(c => c.id.split(".")[1])`
	page := newTab(t)

	page.open(everyStatus())
	page.expect(`document.querySelector("h1").textContent`, "FAILED")
	page.expect(visible, "fails,warns,known,blocked")
	page.expect(`document.querySelector(".case[open] .rule a").href`, "https://specs.test/rfc5731#section-3.2.3")
	page.expect(`[...document.querySelectorAll(".case[open] .finding pre")].map(p => p.innerText.split("\n")[0])`, "2306,1000,<epp>,<epp>")
	page.do(chromedp.SendKeys(chromedp.CSS("#search"), "NO writes"))
	page.expect(visible, "skips,skips-too")

	result := everyStatus()
	result.Cases[1].Findings[0].Actual = `"Renewed"`
	page.open(result)
	page.expect(`document.querySelector("mark").textContent`, "Renewed")
	page.do(chromedp.Click(chromedp.CSS(".chip.pass input")), chromedp.Click(chromedp.CSS(".chip.fail input")))
	page.expect(visible, "warns,known,blocked,passes")

	const ink = `getComputedStyle(document.body).color`
	page.emulate("screen", "dark")
	page.expect(ink, "rgb(228, 232, 238)")
	page.emulate("print", "dark")
	page.expect(ink, "rgb(26, 32, 41)")
	page.emulate("screen", "light")

	page.do(chromedp.EmulateViewport(360, 720))
	page.open(reporttest.Steady.Load(1))
	page.expect(`[...document.querySelectorAll(".chart")].map(c => [...c.querySelectorAll("path")].filter(p => p.getBoundingClientRect().width > 100).length)`, "3,3,1,1")

	for _, result := range unrulyResults() {
		page.open(result)
		page.expect(`document.title.includes("<script>") && document.body.innerText.includes("<img src=x>")`, "true")
		page.expect(`document.images.length + performance.getEntriesByType("resource").length`, "0")
		page.expect(`document.documentElement.scrollWidth <= innerWidth`, "true")
	}
}

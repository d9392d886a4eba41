//go:build browser

package report_test

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/internal/testutil/sharedtest"
	"github.com/fastpald/fastpald/pald/report"
)

// tab is a page in headless Chromium.
type tab struct {
	t   *testing.T
	ctx context.Context

	mu                   sync.Mutex
	requests, complaints []string
}

func startChromium(t *testing.T) context.Context {
	t.Helper()
	var path string
	for _, name := range []string{cmp.Or(os.Getenv("PALD_CHROMIUM"), "chromium"), "chromium-browser", "google-chrome"} {
		if found, err := exec.LookPath(name); err == nil && path == "" {
			path = found
		}
	}
	require.NotEmpty(t, path, "install Chromium, or name it in PALD_CHROMIUM")
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(path), chromedp.DisableGPU, chromedp.WindowSize(1300, 1000),
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true),
		chromedp.Flag("force-prefers-reduced-motion", true), chromedp.StartTimeout(time.Minute))
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox)
	}
	ctx, cancel := context.WithTimeout(context.Background(), 3*time.Minute)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewContext(ctx)
	t.Cleanup(cancel)
	return ctx
}

// open shows a page from a file. By the end of the test it must have asked for nothing else, and logged nothing.
func open(t *testing.T, page []byte) *tab {
	t.Helper()
	path := filepath.Join(t.TempDir(), "report.html")
	require.NoError(t, os.WriteFile(path, page, 0o600))
	address := (&url.URL{Scheme: "file", Path: filepath.ToSlash(path)}).String()
	b := &tab{t: t, ctx: startChromium(t)}
	require.NoError(t, chromedp.Listen(b.ctx, b.hear))
	t.Cleanup(func() {
		b.do()
		b.mu.Lock()
		defer b.mu.Unlock()
		assert.Equal(t, []string{address}, b.requests)
		assert.Empty(t, b.complaints)
	})
	b.do() // the browser's own start is not the page's time
	b.do(chromedp.Navigate(address), chromedp.WaitReady(chromedp.CSS("body[data-ready]")))
	return b
}

func (b *tab) hear(event any) {
	b.mu.Lock()
	defer b.mu.Unlock()
	switch e := event.(type) {
	case *network.EventRequestWillBeSent:
		if !strings.HasPrefix(e.Request.URL, "data:") {
			b.requests = append(b.requests, e.Request.URL)
		}
	case *runtime.EventConsoleAPICalled:
		b.complaints = append(b.complaints, fmt.Sprint("console.", e.Type))
	case *runtime.EventExceptionThrown:
		b.complaints = append(b.complaints, fmt.Sprint(e.ExceptionDetails.Text, e.ExceptionDetails.Exception))
	case *log.EventEntryAdded:
		b.complaints = append(b.complaints, e.Entry.Text)
	}
}

// do acts, and waits for the canvas to be drawn.
func (b *tab) do(steps ...chromedp.Action[chromedp.Void]) {
	b.t.Helper()
	require.NoError(b.t, chromedp.Do(b.ctx, steps...))
	eval[bool](b, "new Promise(done => requestAnimationFrame(() => requestAnimationFrame(() => done(true))))")
}

func eval[T any](b *tab, script string) T {
	b.t.Helper()
	value, err := chromedp.Run(b.ctx, chromedp.Evaluate[T](script, chromedp.EvalAwaitPromise))
	require.NoError(b.t, err)
	return value
}

func (b *tab) texts(selector string) []string {
	return eval[[]string](b, fmt.Sprintf("Array.from(document.querySelectorAll(%q), e => e.textContent)", selector))
}

func (b *tab) search(keys string) {
	eval[string](b, `document.getElementById("search").value = ""`)
	b.do(chromedp.SendKeys(chromedp.CSS("#search"), keys))
}

func (b *tab) click(selector string) { b.do(chromedp.Click(chromedp.CSS(selector))) }

// where returns a point's place in the window.
func (b *tab) where(point int) [2]float64 {
	return eval[[2]float64](b, fmt.Sprintf("(r => [r.left + points[%d].left, r.top + points[%[1]d].top])(view.canvas.getBoundingClientRect())", point))
}

func TestBrowserExplore(t *testing.T) {
	c, names := compute(t, filepath.Join(sharedtest.Root(t), "testdata", "eurodist.csv"))
	net, paris := c.Network(), slices.Index(names, "Paris")
	b := open(t, write(t, c, report.Options{Names: names, WeakTies: c, Command: "pald report eurodist.csv", Version: "pald v1.2.3"}))
	assert.Equal(t, []string{"21", "26", "4", "0"}, b.texts("#summary dd")[:4])
	assert.Len(t, b.texts("#communities tbody tr"), 4)
	assert.Equal(t, []string{"Made by pald v1.2.3", "pald report eurodist.csv"}, b.texts("#version, #command"))
	assert.Contains(t, b.texts("#licence")[0], "Mike Bostock")

	at := b.where(paris)
	pixel := fmt.Sprintf("Array.from(view.pen.getImageData(points[%d].left, points[%[1]d].top, 1, 1).data)", paris)
	assert.Equal(t, []int{0xCC, 0x66, 0x77, 255}, eval[[]int](b, pixel), "Paris is drawn in its community's colour")
	b.do(chromedp.MouseClickXY(at[0], at[1]))
	assert.Equal(t, []string{"Paris"}, b.texts("#details h2"))
	assert.Equal(t, fmt.Sprintf("%.4f", c.Depths()[paris]), b.texts("#details dd")[0])
	var neighbors []string
	for _, n := range net.Neighbors(paris) {
		neighbors = append(neighbors, names[n.Point], fmt.Sprintf("%#.4g", n.Cohesion))
	}
	assert.Equal(t, neighbors, b.texts("#details td"))

	b.do(chromedp.DragAndDropXY(at[0], at[1], at[0]-40, at[1]-20))
	assert.InDelta(t, at[0]-40, b.where(paris)[0], 1.5, "a drag pans")
	before := eval[float64](b, "view.transform.k")
	b.click("#zoom-in")
	assert.Greater(t, eval[float64](b, "view.transform.k"), before)
	b.click("#reset")
	assert.InDelta(t, at[0], b.where(paris)[0], 0.1)

	b.search("mA")
	assert.Equal(t, []string{"Madrid", "Marseilles"}, b.texts("#matches button"))
	b.click("#matches button")
	assert.Equal(t, []string{"Madrid"}, b.texts("#details h2"))
	b.search("Atlantis\r")
	assert.Equal(t, []string{"No name matches."}, b.texts("#matches p"))
	b.click("#communities button")
	assert.Len(t, b.texts("#details tbody tr"), slices.Max(net.CommunitySizes()))
}

func TestBrowserClustersAndLabels(t *testing.T) {
	c := line(t, 6)
	b := open(t, write(t, c, report.Options{Clusters: []int{0, 0, 1, 1, 1, 1}, Groups: []string{"x", "y", "x", "y", "x", hostile[0]}}))
	assert.Equal(t, []string{"Labels", "Communities", "Clusters"}, b.texts("section h2"))
	assert.Equal(t, []string{"x", "y", hostile[0]}, b.texts("#labels td:first-child"))
	assert.Equal(t, []string{"4", "2"}, b.texts("#clusters td:nth-child(2)"))
	deepest := 2 + slices.Index(c.Depths()[2:], slices.Max(c.Depths()[2:]))
	assert.InDelta(t, c.Depths()[deepest], eval[float64](b, "partitions[1].parts[0].members[0].depth"), 1e-6)
	assert.False(t, eval[bool](b, "points[0].color === points[1].color"))
	assert.True(t, eval[bool](b, `(s => (s.selectedIndex = 1, s.dispatchEvent(new Event("change")), points[0].color === points[1].color))(document.getElementById("coloring"))`))
	assert.Contains(t, b.texts("#caption")[0], "by cluster")
}

func TestBrowserHostileNamesStayText(t *testing.T) {
	b := open(t, write(t, line(t, len(hostile)), report.Options{
		Names: hostile, Title: hostile[0], Notes: hostile, Command: hostile[1], Version: hostile[2],
	}))
	assert.Equal(t, hostile, b.texts("#notes p"))
	assert.Equal(t, hostile[0], eval[string](b, "document.title"))
	for _, name := range hostile {
		b.search(name + "\r")
		assert.Equal(t, []string{name}, b.texts("#details h2"))
	}
	assert.Empty(t, b.texts("img, b, svg"))
	assert.Len(t, b.texts("script"), 3)
	assert.False(t, eval[bool](b, `"marked" in window`))
}

func TestBrowserTwoPoints(t *testing.T) {
	b := open(t, write(t, line(t, 2), report.Options{}))
	at := b.where(1)
	b.do(chromedp.MouseClickXY(at[0], at[1]))
	assert.Equal(t, []string{"2"}, b.texts("#details h2"))
}

func TestBrowserSampleOfAnEstimate(t *testing.T) {
	const n = 26_000
	points, net := report.Estimate(t, n)
	o, sizes := report.Options{Clusters: make([]int, n)}, make([]int, 40*40)
	for x := range n {
		o.Clusters[x] = int(40*points.Data[2*x])*40 + int(40*points.Data[2*x+1]) // small squares are laid out quickly
		sizes[o.Clusters[x]]++
	}
	largest := strconv.Itoa(slices.Max(sizes))
	var page bytes.Buffer
	require.NoError(t, report.Write(t.Context(), &page, net, nil, o))
	b := open(t, page.Bytes())
	assert.Contains(t, b.texts("#estimate")[0], net.Report().Approximation.String()+" (list size 16, seed 3)")
	assert.Equal(t, "26,000", b.texts("#summary dd")[0])
	assert.Contains(t, b.texts("#caption")[0], "A sample of 1")
	assert.Contains(t, b.texts("section .hint")[1], "The table has the 1,000 largest of 1,600.")
	assert.Equal(t, largest, b.texts("#clusters td:nth-child(2)")[0])
	assert.NotContains(t, strings.ToLower(b.texts("main")[0]), "depth")

	outside := eval[int](b, "points.find(p => !p.drawn && p.placed && p.degree).id")
	b.search(fmt.Sprint(outside+1, "\r"))
	assert.Equal(t, strconv.Itoa(net.Neighbors(outside)[0].Point+1), b.texts("#details td")[0])
	eval[string](b, `document.getElementById("details").textContent = ""`)
	at := b.where(outside)
	b.do(chromedp.MouseClickXY(at[0], at[1]))
	assert.Len(t, b.texts("#details h2"), 1, "a point outside the sample can be clicked while it is shown")

	b.search(eval[string](b, "points.find(p => !p.placed).name") + "\r")
	assert.Contains(t, b.texts("#details")[0], "no place in the picture")
	b.click("#clusters button")
	assert.Equal(t, largest, b.texts("#details dd")[0])
}

// The times are logged, not asserted, since they depend on the machine and its load.
func TestBrowserLargeGraph(t *testing.T) {
	c, names := compute(t, sharedtest.Path(t, "data/snap/ca-GrQc.txt"))
	page := write(t, c, report.Options{Names: names})
	assert.Less(t, len(page), 15_000_000)
	b := open(t, page)
	shown := eval[float64](b, "performance.now()")
	b.search(names[100] + "\r")
	t.Logf("%d bytes; on screen after %.0f ms; a search typed and answered after %.0f ms", len(page), shown, eval[float64](b, "performance.now()"))
	assert.Equal(t, []string{names[100]}, b.texts("#details h2"))
	neighbors := c.Network().Neighbors(100)
	assert.Equal(t, strconv.Itoa(len(neighbors)), b.texts("#details dd")[2])
	assert.Equal(t, names[neighbors[0].Point], b.texts("#details td")[0])
	b.click("#details .more")
	assert.Len(t, b.texts("#details tbody tr"), 400)
	assert.Contains(t, b.texts("#caption")[0], "of 917,880 are drawn")
}

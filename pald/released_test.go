package pald_test

import (
	"archive/tar"
	"compress/gzip"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/pald"
)

// The steps in testdata/released were saved for these very inputs and calls, so neither may change.
// This file is also compiled in the release's tree, to record them, so it uses the public API alone.

// releasedCall is a call whose steps the release saved.
type releasedCall struct {
	job       string // as in a step's key
	input     string
	algorithm pald.Algorithm
	isa       pald.ISA
	precision pald.Precision
	// method is what the release put in the keys of the call's last pass.
	method string
}

var releasedCalls = []releasedCall{
	{"matrix", "nested", pald.Tiled, pald.AVX512, pald.Single, "tiled.avx512"},
	{"matrix", "hops", pald.Tiled, pald.AVX2, pald.Double, "tiled.avx2"},
	{"matrix", "twins", pald.Tiled, pald.PortableC, pald.Single, "tiled.c"},
	{"matrix", "hops", pald.Tiled, pald.PureGo, pald.Double, "tiled.go"},
	{"file", "nested64", pald.Tiled, pald.AVX512, pald.Double, "tiled.avx512"},
	{"file", "nested", pald.Tiled, pald.AVX2, pald.Single, "tiled.avx2"},
	{"file", "twins", pald.Tiled, pald.PureGo, pald.Single, "tiled.go"},
	{"depths", "hops", pald.Tiled, pald.AVX512, pald.Single, "tiled.avx512"},
	{"depths", "nested", pald.Tiled, pald.AVX2, pald.Double, "tiled.avx2"},
	{"depths", "twins", pald.Tiled, pald.PureGo, pald.Single, "tiled.go"},
	{"ties", "twins", pald.Tiled, pald.AVX2, pald.Double, "tiled.avx2"},
	{"ties", "hops", pald.Tiled, pald.PureGo, pald.Double, "sparse"},

	{"matrix", "hops", pald.Lookup, pald.AVX512, pald.Double, "lookup.avx512"},
	{"matrix", "nested", pald.Lookup, pald.AVX2, pald.Single, "lookup.avx2"},
	{"file", "nested", pald.Lookup, pald.AVX512, pald.Single, "lookup.avx512"},
	{"file", "twins", pald.Lookup, pald.AVX2, pald.Double, "lookup.avx2"},
	{"file", "twins", pald.Lookup, pald.PortableC, pald.Double, "tiled.c"},
	{"depths", "nested64", pald.Lookup, pald.AVX512, pald.Double, "lookup.avx512"},
	{"depths", "hops", pald.Lookup, pald.AVX2, pald.Single, "lookup.avx2"},
	{"depths", "nested", pald.Lookup, pald.PureGo, pald.Double, "tiled.go"},
	{"ties", "twins", pald.Lookup, pald.AVX512, pald.Double, "lookup.avx512"},
	{"ties", "twins", pald.Lookup, pald.AVX2, pald.Single, "lookup.avx2"},
	{"ties", "hops", pald.Lookup, pald.AVX512, pald.Single, "sparse"},

	{"file", "hops", pald.Pairwise, pald.AVX512, pald.Double, "pairwise.avx512"},
	{"matrix", "hops", pald.Pairwise, pald.AVX2, pald.Single, "pairwise.avx2"},
	{"ties", "nested", pald.Pairwise, pald.PortableC, pald.Single, "pairwise.c"},
	{"depths", "small", pald.Pairwise, pald.PureGo, pald.Double, "pairwise.go"},
	{"matrix", "hops", pald.Triplet, pald.AVX512, pald.Single, "triplet.avx512.64"},
	{"ties", "nested", pald.Triplet, pald.AVX2, pald.Double, "triplet.avx2.64"},
	{"depths", "small", pald.Triplet, pald.PortableC, pald.Single, "triplet.c.64"},
	{"file", "small", pald.Triplet, pald.PureGo, pald.Single, "triplet.go.64"},
	{"depths", "nested", pald.Hybrid, pald.AVX512, pald.Single, "hybrid.avx512"},
	{"file", "hops", pald.Hybrid, pald.AVX2, pald.Single, "hybrid.avx2"},
	{"ties", "small", pald.Hybrid, pald.PureGo, pald.Double, "hybrid.go"},
	{"ties", "small", pald.ByDefinition, pald.AVX2, pald.Single, "reference.avx2"},
	{"matrix", "hops", pald.ByDefinition, pald.PureGo, pald.Double, "reference.go"},

	{"matrix", "tiny", pald.Auto, pald.AVX512, pald.Single, "triplet.avx512.16"},
	{"matrix", "nested", pald.Auto, pald.AVX512, pald.Single, "pairwise.avx512"},
	{"ties", "nested", pald.Auto, pald.AVX512, pald.Single, "pairwise.avx512"},
	{"matrix", "nested64", pald.Auto, pald.AVX512, pald.Single, "lookup.avx512"},
	{"file", "small", pald.Auto, pald.AVX2, pald.Single, "pairwise.avx2"},
	{"matrix", "asymmetric", pald.Auto, pald.AVX2, pald.Single, "pairwise.avx2"},
	{"file", "hops", pald.Auto, pald.AVX2, pald.Single, "lookup.avx2"},
	{"ties", "nested", pald.Auto, pald.AVX2, pald.Single, "sparse"},
	{"matrix", "large", pald.Auto, pald.AVX2, pald.Single, "tiled.avx2"},
	{"depths", "large", pald.Auto, pald.AVX2, pald.Single, "lookup.avx2"},
	{"depths", "hops", pald.Auto, pald.PortableC, pald.Single, "tiled.c"},
	{"ties", "twins", pald.Auto, pald.PortableC, pald.Single, "tiled.c"},
	{"ties", "nested64", pald.Auto, pald.PortableC, pald.Double, "sparse"},
	{"matrix", "small", pald.Auto, pald.PureGo, pald.Single, "tiled.go"},
	{"ties", "small", pald.Auto, pald.PureGo, pald.Single, "sparse"},
}

func (c releasedCall) String() string {
	return fmt.Sprintf("%s-%s-%s-%s-%s", c.job, c.input, c.algorithm, c.isa, c.precision)
}

// reorders reports whether the release put the points in an order of its own.
func (c releasedCall) reorders(n int) bool {
	method, _, _ := strings.Cut(c.method, ".")
	return n >= 256 && slices.Contains([]string{"tiled", "lookup", "sparse"}, method)
}

// releasedFused reports whether the compiler rounds a*b + c once, as it does for arm64 and for GOAMD64=v3.
func releasedFused() bool {
	a := math.Nextafter(1, 2)
	return a*a-math.Nextafter(a, 2) != 0
}

// releasedTable is a Matrix that Reference reads quickly.
type releasedTable struct {
	n       int
	entries []float64
}

func (m *releasedTable) Dims() (int, int)    { return m.n, m.n }
func (m *releasedTable) At(i, j int) float64 { return m.entries[i*m.n+j] }

// releasedScramble permutes the numbers below 2^19.
func releasedScramble(v int) int {
	const mask = 1<<19 - 1
	u := uint32(v) * 0x5bd1f & mask
	u ^= u >> 9
	u = u * 0x2c1b3 & mask
	return int(u ^ u>>11)
}

// releasedNested has no equal distances, and yet few values of cohesion, so its steps compress well:
// the points fall into 28 groups, and each group is farther from all earlier ones than those are wide.
func releasedNested(i, j int) int {
	level, a, b := 0, i/5*9%28, j/5*9%28
	if a != b {
		level = max(a, b)
	}
	return 1 + level<<19 + releasedScramble(min(i, j)*600+max(i, j))
}

// releasedHops is a 5 x 4 grid of cliques, each joined to all of the next, and a row of three more apart from it.
func releasedHops(i, j int) int {
	a, b := i/7*10%23, j/7*10%23
	if (a < 20) != (b < 20) {
		return pald.Unreachable
	}
	return max(1, max(a/5-b/5, b/5-a/5)+max(a%5-b%5, b%5-a%5))
}

// releasedTwins makes seven points in eight copies of point 0, which leaves too many candidates for the sparse route.
func releasedTwins(i, j int) int {
	i, j = i*(i%8/7), j*(j%8/7)
	if i == j {
		return 0
	}
	return releasedNested(i, j)
}

func releasedAsymmetric(i, j int) int { return releasedNested(i, j) + releasedScramble(i)%4096 }

func releasedEntries[T uint8 | float32 | float64](n int, distance func(i, j int) int) []T {
	d := make([]T, n*n)
	for at := range d {
		if at/n != at%n {
			d[at] = T(distance(at/n, at%n))
		}
	}
	return d
}

// releasedInput is distances, and the definition's result for them.
type releasedInput struct {
	pald.View
	cohesion func() []float64
}

func releasedInputs(t *testing.T) map[string]releasedInput {
	const n = 280 // two steps of 256 rows, and enough to be reordered
	defined := func(d pald.View) releasedInput {
		return releasedInput{d, sync.OnceValue(func() []float64 {
			table := &releasedTable{n: d.Len()}
			for at := range d.Len() * d.Len() {
				table.entries = append(table.entries, d.At(at/d.Len(), at%d.Len()))
			}
			return slices.Concat(pald.Reference(table)...)
		})}
	}
	dense := func(n int, distance func(i, j int) int) pald.View {
		return pald.Dense(releasedEntries[float32](n, distance), n)
	}
	nested, large := defined(dense(n, releasedNested)), dense(530, releasedNested)
	return map[string]releasedInput{
		"nested":     nested,
		"nested64":   {pald.Dense(releasedEntries[float64](n, releasedNested), n), nested.cohesion},
		"hops":       defined(pald.Hops(releasedEntries[uint8](n, releasedHops), n)),
		"twins":      defined(dense(n, releasedTwins)),
		"tiny":       defined(dense(16, releasedNested)),
		"small":      defined(dense(70, releasedNested)),
		"asymmetric": defined(dense(70, releasedAsymmetric)),
		// Reference would take seconds here.
		"large": {large, sync.OnceValue(func() []float64 {
			c, err := pald.Cohesion(t.Context(), large, pald.WithAlgorithm(pald.Pairwise), pald.WithPrecision(pald.Double), pald.WithThreads(1))
			require.NoError(t, err)
			return c.Float64()
		})},
	}
}

// releasedResult is what a call gave. What its job does not give is nil, or 0.
type releasedResult struct {
	cohesion, depths []float64
	network          *pald.Network
	threshold        float64
	report           pald.Report
}

// releasedFile is a pald.Storage in memory.
type releasedFile []byte

func (f releasedFile) ReadAt(p []byte, at int64) (int, error)  { return copy(p, f[at:]), nil }
func (f releasedFile) WriteAt(p []byte, at int64) (int, error) { return copy(f[at:], p), nil }

func (c releasedCall) run(t *testing.T, d pald.View, dir string) (r releasedResult) {
	options := []pald.Option{
		pald.WithAlgorithm(c.algorithm), pald.WithISA(c.isa), pald.WithPrecision(c.precision), pald.WithThreads(1), pald.WithCheckpoint(dir),
	}
	if c.algorithm == pald.Triplet { // its keys hold the block, which by default follows the CPU's cache
		options = append(options, pald.WithBlockSizes(64, 64))
	}
	switch c.job {
	case "matrix":
		result, err := pald.Cohesion(t.Context(), d, options...)
		require.NoError(t, err)
		return releasedResult{cohesion: result.Float64(), network: result.Network(), threshold: result.Threshold(), report: result.Report()}
	case "file":
		width := map[pald.Precision]int{pald.Single: 4, pald.Double: 8}[c.precision]
		file := make(releasedFile, d.Len()*d.Len()*width)
		summary, err := pald.WriteCohesion(t.Context(), file, d, options...)
		require.NoError(t, err)
		for entry := range slices.Chunk(file, width) {
			if c.precision == pald.Double {
				r.cohesion = append(r.cohesion, math.Float64frombits(binary.LittleEndian.Uint64(entry)))
			} else {
				r.cohesion = append(r.cohesion, float64(math.Float32frombits(binary.LittleEndian.Uint32(entry))))
			}
		}
		r.threshold, r.report = summary.Threshold, summary.Report
		return r
	case "depths":
		depths, report, err := pald.Depths(t.Context(), d, options...)
		require.NoError(t, err)
		return releasedResult{depths: depths, report: report}
	}
	network, err := pald.StrongTies(t.Context(), d, options...)
	require.NoError(t, err)
	return releasedResult{network: network, threshold: network.Threshold(), report: network.Report()}
}

// check holds a result to the contract.
func (c releasedCall) check(t *testing.T, in releasedInput, got releasedResult) {
	n, want, threshold := in.Len(), in.cohesion(), 0.0
	for x := range n {
		threshold += want[x*n+x] / float64(2*n)
	}
	tolerance := 2 * threshold * map[pald.Precision]float64{pald.Single: 1e-5, pald.Double: 1e-12}[c.precision]
	near := func(a, b float64) bool { return math.Abs(a-b) <= tolerance && (a == 0) == (b == 0) }
	if c.job == "depths" {
		depths := make([]float64, n)
		for at, v := range want {
			depths[at/n] += v
		}
		require.InDeltaSlice(t, depths, got.depths, float64(n)*tolerance)
		return
	}
	require.InDelta(t, threshold, got.threshold, tolerance)
	if c.job != "ties" {
		require.Equal(t, len(want), len(got.cohesion))
		for at, v := range want {
			if !near(v, got.cohesion[at]) {
				t.Fatalf("C[%d,%d] is %g, and should be %g", at/n, at%n, got.cohesion[at], v)
			}
		}
	}
	if c.job == "file" {
		return
	}
	var ties []pald.Tie
	for a := range n {
		for b := a + 1; b < n; b++ {
			mutual := min(want[a*n+b], want[b*n+a])
			if mutual >= threshold*(1-1e-12) {
				ties = append(ties, pald.Tie{A: a, B: b, Cohesion: mutual})
			}
		}
	}
	require.NotEmpty(t, ties)
	require.Equal(t, len(ties), len(got.network.Ties()), "strong ties")
	for i, tie := range got.network.Ties() {
		if tie.A != ties[i].A || tie.B != ties[i].B || !near(tie.Cohesion, ties[i].Cohesion) {
			t.Fatalf("strong tie %d is %v, and should be %v", i, tie, ties[i])
		}
	}
}

// releasedFolders returns the files of each call's folder, by name.
func releasedFolders(t *testing.T) map[string]map[string][]byte {
	f, err := os.Open("../testdata/released/steps.tar.gz")
	require.NoError(t, err)
	defer func() { require.NoError(t, f.Close()) }()
	unzipped, err := gzip.NewReader(f)
	require.NoError(t, err)
	folders := map[string]map[string][]byte{}
	for archive := tar.NewReader(unzipped); ; {
		header, err := archive.Next()
		if errors.Is(err, io.EOF) {
			return folders
		}
		require.NoError(t, err)
		folder := path.Dir(header.Name)
		if folders[folder] == nil {
			folders[folder] = map[string][]byte{}
		}
		folders[folder][path.Base(header.Name)], err = io.ReadAll(archive)
		require.NoError(t, err)
	}
}

func releasedFiles(t *testing.T, dir string) (names []string) {
	entries, err := os.ReadDir(dir)
	require.NoError(t, err)
	for _, entry := range entries {
		names = append(names, entry.Name())
	}
	return names
}

// resume makes the call on a copy of its folder without some steps, and returns the copy.
func (c releasedCall) resume(t *testing.T, in releasedInput, files map[string][]byte, without ...string) string {
	dir := t.TempDir()
	for name, data := range files {
		if !slices.Contains(without, name) {
			require.NoError(t, os.WriteFile(filepath.Join(dir, name), data, 0o600))
		}
	}
	got := c.run(t, in.View, dir)
	require.Equal(t, len(files)-len(without)-1, got.report.Resumed, "steps resumed; input.step is none")
	c.check(t, in, got)
	return dir
}

func TestEveryStepOfTheReleaseIsUsed(t *testing.T) {
	folders, inputs, ran := releasedFolders(t), releasedInputs(t), 0
	require.Equal(t, len(releasedCalls), len(folders), "each folder of the archive needs its call")
	for _, c := range releasedCalls {
		t.Run(c.String(), func(t *testing.T) {
			in, files := inputs[c.input], folders[c.String()]
			names := slices.Sorted(maps.Keys(files))
			under := func(prefix string) []string {
				found := slices.DeleteFunc(slices.Clone(names), func(name string) bool { return !strings.HasPrefix(name, prefix) })
				require.NotEmpty(t, found, "no %s among %v", prefix, names)
				return found
			}
			focus, steps := under("focus-"), under(fmt.Sprintf("%s-%s-%s-", c.job, c.method, c.precision))
			err := c.isa.Check()
			if err != nil {
				t.Skip(err)
			}
			if c.reorders(in.Len()) && releasedFused() {
				t.Skip("these keys hold the order of the points as a build without fused multiply-add finds it")
			}
			ran++

			require.Equal(t, names, releasedFiles(t, c.resume(t, in, files)), "no step is saved anew")

			gaps := map[string][]string{"first": {focus[0], steps[0]}}
			if len(steps) > 1 {
				gaps["last"] = []string{steps[len(steps)-1]}
			}
			if len(steps) > 2 {
				gaps["middle"] = []string{focus[len(focus)-1], steps[len(steps)/2]}
			}
			for _, gap := range slices.Sorted(maps.Keys(gaps)) {
				t.Run("without the "+gap, func(t *testing.T) {
					dir := c.resume(t, in, files, gaps[gap]...)

					// The folder now holds steps of two versions, and lacks none.
					mixed := releasedFiles(t, dir)
					got := c.run(t, in.View, dir)
					require.Equal(t, len(mixed)-1, got.report.Resumed, "steps resumed of %v", mixed)
					require.Equal(t, mixed, releasedFiles(t, dir), "no step is saved anew")
					c.check(t, in, got)
				})
			}
		})
	}
	require.NotZero(t, ran, "no call could run")
}

package graph

import (
	"context"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/internal/matrix/rounding"
	"github.com/fastpald/fastpald/internal/testutil/sharedtest"
	"github.com/fastpald/fastpald/pald"
)

func mustNew(t testing.TB, n int, edges []Edge) *Graph {
	g, err := New(n, edges)
	require.NoError(t, err)
	return g
}

// randomEdges has loops, repeats, and whole lengths from 0.
func randomEdges(n, count int) []Edge {
	r := rand.New(rand.NewPCG(uint64(n), uint64(count)))
	edges := make([]Edge, count)
	for k := range edges {
		edges[k] = Edge{r.IntN(n), r.IntN(n), float64(r.IntN(20))}
	}
	return edges
}

// lattice has vertex 0 in place middle, so that a search from it need not see the longest path.
func lattice(t testing.TB, rows, cols, middle int) *Graph {
	n := rows * cols
	name := func(place int) int { return (place + n - middle) % n }
	var edges []Edge
	for v := range n {
		if v%cols > 0 {
			edges = append(edges, Edge{name(v - 1), name(v), 1})
		}
		if v >= cols {
			edges = append(edges, Edge{name(v - cols), name(v), 1})
		}
	}
	return mustNew(t, n, edges)
}

func floydWarshall(n int, edges []Edge, length func(Edge) float64) []float64 {
	d := slices.Repeat([]float64{math.Inf(1)}, n*n)
	for _, e := range edges {
		d[e.From*n+e.To] = min(d[e.From*n+e.To], length(e))
		d[e.To*n+e.From] = d[e.From*n+e.To]
	}
	for v := range n {
		d[v*n+v] = 0
	}
	for v := range n {
		for k := range d {
			d[k] = min(d[k], d[k/n*n+v]+d[v*n+k%n])
		}
	}
	return d
}

func requireEntries(t *testing.T, n int, m pald.Matrix, want func(i, j int) float64) {
	t.Helper()
	require.Equal(t, n, m.(pald.View).Len())
	for i := range n {
		for j := range n {
			if m.At(i, j) != want(i, j) {
				require.Equal(t, want(i, j), m.At(i, j), "entry (%d, %d) of %d", i, j, n)
			}
		}
	}
}

func TestPathsMatchFloydWarshall(t *testing.T) {
	for k, size := range [][2]int{{0, 0}, {1, 2}, {2, 0}, {5, 30}, {63, 50}, {64, 90}, {65, 900}, {130, 140}} {
		n, edges := size[0], randomEdges(size[0], size[1])
		hops, err := mustNew(t, n, edges).Hops(t.Context(), k%4)
		require.NoError(t, err)
		want := floydWarshall(n, edges, func(Edge) float64 { return 1 })
		requireEntries(t, n, hops, func(i, j int) float64 { return want[i*n+j] })

		want = floydWarshall(n, edges, func(e Edge) float64 { return e.Length })
		for e := range edges {
			edges[e].Length /= 10
		}
		lengths, err := mustNew(t, n, edges).RoundedLengths(t.Context(), k%4, rounding.Max)
		require.NoError(t, err)
		requireEntries(t, n, lengths, func(i, j int) float64 { return want[i*n+j] / 10 })
	}
}

func TestHopsWidenOnlyPast254(t *testing.T) {
	for _, n := range []int{255, 256, 257, 600} {
		for _, middle := range []int{0, 100, n / 2} {
			g := lattice(t, 1, n, middle)
			assert.Equal(t, n <= 255, g.checkFitsBytes(t.Context(), 2) == nil, "%d vertices from %d", n, middle)
			m, err := g.Hops(t.Context(), 2)
			require.NoError(t, err)
			requireEntries(t, n, m, func(i, j int) float64 { return math.Abs(float64((i+middle)%n - (j+middle)%n)) })
		}
	}
}

func TestWideHopsKeepUnreachable(t *testing.T) {
	var edges []Edge
	for v := 1; v < 300; v++ {
		edges = append(edges, Edge{From: v, To: v + 1})
	}
	m, err := mustNew(t, 301, edges).Hops(t.Context(), 0)
	require.NoError(t, err)
	assert.Equal(t, []float64{299, math.Inf(1)}, []float64{m.At(1, 300), m.At(0, 300)})
}

func TestDigits(t *testing.T) {
	a, b := 0.1, 0.2
	g := mustNew(t, 5, []Edge{{0, 1, a}, {1, 2, b}, {2, 3, 1.0 / 3}, {3, 4, math.Inf(1)}})
	for digits, want := range map[int][]float64{rounding.None: {a + b, a + b + 1.0/3}, 0: {0.3, 0.633333333333}, 2: {0.3, 0.63}} {
		m, err := g.RoundedLengths(t.Context(), 1, digits)
		require.NoError(t, err)
		assert.Equal(t, append(want, math.Inf(1)), []float64{m.At(0, 2), m.At(3, 0), m.At(0, 4)})
	}
}

func TestBadArguments(t *testing.T) {
	for _, e := range []Edge{{From: -1}, {To: 2}} {
		_, err := New(2, []Edge{{}, e})
		assert.Equal(t, &EdgeError{Index: 1, Edge: e, Err: ErrVertex}, err)
	}
	for _, length := range []float64{-1, math.NaN(), math.MaxFloat64} {
		g := mustNew(t, 2, []Edge{{0, 1, 1}, {1, 0, length}})
		_, err := g.Lengths(t.Context(), 1)
		assert.ErrorIs(t, err, ErrLength)
		assert.ErrorContains(t, err, "edge 1, from 1 to 0")
		_, err = g.Hops(t.Context(), 1)
		assert.NoError(t, err)
	}
	_, err := New(-1, nil)
	assert.ErrorIs(t, err, pald.ErrOption)
	_, err = new(Graph).Hops(t.Context(), -1)
	assert.ErrorIs(t, err, pald.ErrOption)
	_, err = new(Graph).RoundedLengths(t.Context(), 1, 16)
	assert.ErrorIs(t, err, pald.ErrOption)
	_, err = (&Graph{n: 1 << 30}).Hops(t.Context(), 1)
	assert.ErrorContains(t, err, "GB")
}

func TestLargestComponent(t *testing.T) {
	g := mustNew(t, 9, []Edge{{0, 2, 1}, {5, 1, 2}, {5, 3, 4}, {3, 5, 3}, {3, 3, 0}, {6, 7, 1}, {7, 8, 1}})
	assert.Equal(t, 5, g.NumEdges())
	c, old := g.LargestComponent()
	assert.Equal(t, []int{1, 3, 5}, old)
	assert.Equal(t, mustNew(t, 3, []Edge{{0, 2, 2}, {1, 2, 3}}), c)
	c, old = new(Graph).LargestComponent()
	assert.Zero(t, c.Len()+c.NumEdges()+len(old))
}

// countdown ends when it has been asked so many times whether it has.
type countdown struct {
	context.Context
	cancel func()
	left   atomic.Int64
}

func (c *countdown) Err() error {
	if c.left.Add(-1) == 0 {
		c.cancel()
	}
	return c.Context.Err()
}

func TestCancel(t *testing.T) {
	g := lattice(t, 40, 40, 0)
	for _, paths := range []func(context.Context, int) (pald.Matrix, error){g.Hops, g.Lengths} {
		c := new(countdown)
		c.Context, c.cancel = context.WithCancel(t.Context())
		c.left.Store(300)
		_, err := paths(c, 1)
		assert.ErrorIs(t, err, context.Canceled)
		assert.Greater(t, c.left.Load(), int64(-20), "the work went on")
	}
}

func grQc(t testing.TB) *Graph {
	text, err := os.ReadFile(sharedtest.Path(t, "data/snap/ca-GrQc.txt"))
	require.NoError(t, err)
	var ends []int
	for _, field := range strings.Fields(string(text)) {
		if id, err := strconv.Atoi(field); err == nil {
			ends = append(ends, id)
		}
	}
	ids := slices.Compact(slices.Sorted(slices.Values(ends)))
	var edges []Edge
	for pair := range slices.Chunk(ends, 2) {
		from, _ := slices.BinarySearch(ids, pair[0])
		to, _ := slices.BinarySearch(ids, pair[1])
		edges = append(edges, Edge{from, to, 1})
	}
	return mustNew(t, len(ids), edges)
}

func TestGrQc(t *testing.T) {
	g := grQc(t)
	c, _ := g.LargestComponent()
	assert.Equal(t, []int{5242, 14484, 4158}, []int{g.Len(), g.NumEdges(), c.Len()})
	m, err := g.Hops(t.Context(), 0)
	require.NoError(t, err)
	d, row := newDijkstra(g, g.length), make([]float64, g.n)
	for v := 0; v < g.n; v += 97 {
		for w := range row {
			row[w] = m.At(v, w)
		}
		require.True(t, slices.Equal(d.from(t.Context(), int32(v)), row), "row %d", v)
	}
}

func BenchmarkPaths(b *testing.B) {
	for name, build := range map[string]func(testing.TB) *Graph{
		"ca-GrQc": grQc,
		"path":    func(t testing.TB) *Graph { return lattice(t, 1, 5184, 0) },
		"grid":    func(t testing.TB) *Graph { return lattice(t, 72, 72, 0) },
	} {
		for by, paths := range map[string]func(*Graph, context.Context, int) (pald.Matrix, error){"hops": (*Graph).Hops, "lengths": (*Graph).Lengths} {
			b.Run("graph="+name+"/by="+by, func(b *testing.B) {
				g := build(b)
				for b.Loop() {
					_, err := paths(g, b.Context(), 1)
					require.NoError(b, err)
				}
			})
		}
	}
}

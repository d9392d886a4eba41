package search

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/internal/approximate/sample"
	"github.com/fastpald/fastpald/internal/approximate/space"
	"github.com/fastpald/fastpald/internal/kernel/dispatch"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/sched"
)

func TestSortOrdersByKeyAndThenMember(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for _, set := range dispatch.Available() {
		s := sorter{network: set.Sort}
		for _, spread := range []uint32{1, 7, 1 << 31} {
			for _, count := range []int{0, 15, 16, 129, 700} {
				entries := make([]uint64, count)
				for i := range entries {
					entries[i] = entry(r.Uint32N(spread), r.Uint32())
				}
				want := slices.Sorted(slices.Values(entries))
				s.sort(entries)
				require.True(t, slices.Equal(want, entries), "%s: %d keys below %d", set.Name, count, spread)
			}
		}
	}
}

// The points are whole numbers, so that many are equally far, and their squared distances exact.
func TestListsHaveWhatIsWithinTheirLimits(t *testing.T) {
	const n, dim, size = 4000, 3, 24
	r, points := rand.New(rand.NewPCG(1, 2)), make([][dim]float64, n)
	for i := range points {
		points[i] = [dim]float64{float64(r.IntN(40)), float64(r.IntN(40)), float64(r.IntN(40))}
	}
	apart := func(i, j int) (sum float64) {
		for k, v := range points[i] {
			sum += (v - points[j][k]) * (v - points[j][k])
		}
		return sum
	}
	src := matrix.Func{N: n, Entry: apart, Points: &matrix.Points{Dim: dim, Folds: true, Row: func(i int, dst []float64) { copy(dst, points[i][:]) }}}
	require.NoError(t, sched.Run(t.Context(), sched.Config{Threads: 2, Heap: true}, func(p *sched.Pool) {
		kernels := dispatch.Available()[0]
		s := space.New(p, p.Shared(), kernels, src)
		levels, finder := sample.Nested(slices.Repeat([]uint32{1}, s.Len()), size, 1), New(p, kernels, s, size)
		var lists *Lists
		for l := range slices.Backward(levels) {
			above := lists
			lists = NewLists(p.Shared(), s.Len(), size)
			finder.Fill(lists, levels[:l+1], above)
		}
		listed, within := 0, 0
		for site := 0; site < s.Len(); site += 10 {
			members, _ := lists.Of(uint32(site))
			from := func(other uint32) float64 { return apart(s.First(site), s.First(int(other))) }
			require.EqualValues(t, site, members[0])
			require.True(t, slices.IsSortedFunc(members, func(a, b uint32) int { return cmp.Compare(from(a), from(b)) }))
			for other := range uint32(s.Len()) {
				if from(other) <= from(members[len(members)-1]) {
					within++
				}
			}
			listed += len(members)
		}
		require.InEpsilon(t, size, float64(listed)*10/float64(s.Len()), 0.25)
		require.Greater(t, float64(listed)/float64(within), 0.98)
	}))
}

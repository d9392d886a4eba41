package order_test

import (
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/prepare/order"
	"github.com/fastpald/fastpald/internal/sched"
	"github.com/fastpald/fastpald/internal/sched/process"
	"github.com/fastpald/fastpald/internal/testutil/teamtest"
)

func byNeighbors(t *testing.T, to order.Alignment, threads, n int, distance func(i, j int) float64) order.Order {
	return onTeam(t, nil, to, threads, n, distance)
}

func onTeam(t *testing.T, c process.Comm, to order.Alignment, threads, n int, distance func(i, j int) float64) (o order.Order) {
	src := matrix.Func{N: n, Symmetric: true, Entry: func(i, j int) float64 {
		if i == j {
			return 0
		}
		return distance(min(i, j), max(i, j))
	}}
	assert.NoError(t, sched.Run(t.Context(), sched.Config{Threads: threads, Heap: true}, func(p *sched.Pool) {
		o = order.ByNeighbors(p, src, process.NewTeam(c, n), to)
	}))
	return o
}

// hash gives 16 bits that look random.
func hash(v int) int {
	u := uint32(v+1) * 0x9e3779b1
	return int((u ^ u>>15) * 0x85ebca6b >> 16)
}

func apart(a, b int) int { return max(a-b, b-a) }

func plane(i, j int) float64 {
	return float64(apart(hash(2*i), hash(2*j)) + apart(hash(2*i+1), hash(2*j+1)))
}

func TestPointsAndPositionsAreInverse(t *testing.T) {
	o := order.Of([]int32{2, 0, 3, 1})
	assert.Equal(t, []int32{1, 3, 0, 2}, o.Positions())
	assert.Equal(t, []int{4, 3, 0}, []int{o.Len(), o.Point(2), o.Position(2)})
	assert.False(t, o.IsIdentity())

	arranged, restored := make([]float64, 4), make([]float32, 4)
	order.Arrange(o, arranged, []float64{10, 11, 12, 13})
	assert.Equal(t, []float64{12, 10, 13, 11}, arranged)
	order.Restore(o, restored, arranged)
	assert.Equal(t, []float32{10, 11, 12, 13}, restored)

	assert.True(t, order.Identity(3).IsIdentity())
	assert.Equal(t, []int32{0, 1, 2}, order.Identity(3).Positions())
}

func TestAnyDistancesGiveOnePermutationWhateverTheThreads(t *testing.T) {
	for name, distance := range map[string]func(i, j int) float64{
		"plane":    plane,
		"zero":     func(int, int) float64 { return 0 },
		"infinite": func(int, int) float64 { return math.Inf(1) },
		"extreme":  func(i, j int) float64 { return []float64{0x1p-1074, 1, math.MaxFloat64, math.Inf(1)}[hash(i*j)%4] },
	} {
		for _, to := range []order.Alignment{order.ToBlocks, order.ToPanels} {
			for _, n := range []int{2, 16, 17, 33, 300, 513, 1100} {
				label := fmt.Sprintf("%s, %d points, aligned to %d", name, n, to)
				positions := byNeighbors(t, to, 1, n, distance).Positions()
				assert.Equal(t, order.Identity(n).Positions(), slices.Sorted(slices.Values(positions)), label)
				assert.Equal(t, positions, byNeighbors(t, to, 2, n, distance).Positions(), label)
				teamtest.Run(2, func(c process.Comm) error {
					assert.Equal(t, positions, onTeam(t, c, to, 1, n, distance).Positions(), label)
					return nil
				})
			}
		}
	}
}

func TestNeighborsShareABlock(t *testing.T) {
	const n, groups = 128, 8
	place := func(point int) int { return point%groups*1000 + point/groups }
	for _, to := range []order.Alignment{order.ToBlocks, order.ToPanels} {
		o := byNeighbors(t, to, 1, n, func(i, j int) float64 { return float64(apart(place(i), place(j))) })
		for position := range n {
			require.Equal(t, o.Point(position/16*16)%groups, o.Point(position)%groups, "position %d, aligned to %d", position, to)
		}
	}
}

func TestAPanelOfALineIsOneStretchOfIt(t *testing.T) {
	const n = 1700
	place := func(point int) int { return point * 611 % n }
	o := byNeighbors(t, order.ToPanels, 1, n, func(i, j int) float64 { return float64(apart(place(i), place(j))) })
	places := make([]int, n)
	for position := range places {
		places[position] = place(o.Point(position))
	}
	for _, width := range []int{256, 512} {
		for panel := range slices.Chunk(places, width) {
			assert.Equal(t, len(panel)-1, slices.Max(panel)-slices.Min(panel), "a panel of %d", width)
		}
	}
}

// fused reports whether the compiler rounds a*b + c once, as it does for arm64 and for GOAMD64=v3.
func fused() bool {
	a := math.Nextafter(1, 2)
	return a*a-math.Nextafter(a, 2) != 0
}

// A checkpoint's keys hold the CRC of the order, so another order would leave saved steps unused.
func TestTheOrderIsThatOfTheRelease(t *testing.T) {
	for _, c := range []struct {
		name     string
		n        int
		crc      string
		distance func(i, j int) float64
	}{
		{"plane", 1500, "38cc9bed", plane},
		{"random", 700, "04c89169", func(i, j int) float64 { return float64(1 + hash(i*700+j)) }},
		{"lattice", 400, "106867ce", func(i, j int) float64 { return float64(apart(i/20, j/20) + apart(i%20, j%20)) }},
		{"half identical", 256, "271c7303", func(i, j int) float64 { return plane(i*(i%2), j*(j%2)) }},
		{"components", 333, "050ce227", func(i, j int) float64 {
			if i%3 != j%3 {
				return math.Inf(1)
			}
			return float64(1 + hash(i*333+j)%4)
		}},
	} {
		t.Run(c.name, func(t *testing.T) {
			if fused() {
				t.Skip("these are the orders of a build without fused multiply-add")
			}
			bytes, err := binary.Append(nil, binary.LittleEndian, byNeighbors(t, order.ToBlocks, 1, c.n, c.distance).Positions())
			require.NoError(t, err)
			assert.Equal(t, c.crc, fmt.Sprintf("%08x", crc32.ChecksumIEEE(bytes)))
		})
	}
}

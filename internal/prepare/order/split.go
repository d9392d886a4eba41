package order

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/sched"
	"github.com/fastpald/fastpald/internal/sched/process"
)

const (
	// block is the number of neighbours that should lie together. Groups are cut at its multiples.
	block = 16
	// pivots is the number of a group's points whose distances serve as coordinates.
	pivots = 12
	// powerSteps is enough to find a direction of near-greatest spread; it need not be the best.
	powerSteps = 3
)

// Alignment is the largest unit that groups are cut at multiples of.
type Alignment int

const (
	// ToPanels makes each panel of third points a compact group, as well as each block.
	ToPanels Alignment = 512
	// ToBlocks gives the order of the first release, which its checkpoints are in.
	ToBlocks Alignment = block
)

// ByNeighbors splits the points in two, again and again, across the direction in which they
// spread most. It reads O(n log n) distances, and depends on nothing but their values.
// The processes of a team share the small groups, which take most of the time.
func ByNeighbors(p *sched.Pool, src matrix.Source, team process.Team, to Alignment) Order {
	points := Identity(src.Len()).points
	groups, mine := splitAll(p, src, to, [][]int32{points}, 8*team.Size()), [][]int32(nil)
	for i := team.Self(); i < len(groups); i += team.Size() {
		mine = append(mine, groups[i])
	}
	splitAll(p, src, to, mine, math.MaxInt)
	for i, group := range groups {
		process.Broadcast(team, group, i%team.Size())
	}
	return Of(points)
}

// splitAll goes on until no group is larger than a block, or enough are, and returns those.
func splitAll(p *sched.Pool, src matrix.Source, to Alignment, groups [][]int32, enough int) [][]int32 {
	for len(groups) > 0 && len(groups) < enough {
		halves := make([][]int32, 2*len(groups))
		p.Each(len(groups), func(w *sched.Worker, i int) {
			cut := split(w, src, groups[i], to.unit(len(groups[i])))
			halves[2*i], halves[2*i+1] = groups[i][:cut], groups[i][cut:]
		})
		groups = slices.DeleteFunc(halves, func(g []int32) bool { return len(g) <= block })
	}
	return groups
}

// unit returns the greatest power of two that is below a group's size, within the alignment. Each group then starts at a multiple of its own unit.
func (a Alignment) unit(size int) int { return min(int(a), max(block, 1<<bits.Len(uint(size-1))/2)) }

type coordinates [pivots]float64

// split sorts the group along its main direction, and returns where to cut it.
func split(w *sched.Worker, src matrix.Source, group []int32, unit int) int {
	if len(group) <= block {
		return 0
	}
	at := embed(w, src, group)
	direction := mainDirection(at)
	type keyed struct {
		key   float64
		point int32
	}
	sorted := make([]keyed, len(group))
	for i := range at {
		sorted[i] = keyed{dot(&at[i], &direction), group[i]}
	}
	slices.SortFunc(sorted, func(a, b keyed) int { return cmp.Or(cmp.Compare(a.key, b.key), cmp.Compare(a.point, b.point)) })

	// The cut leaves the least variance within the two parts, so it falls into a gap if there is
	// one. Keeping it away from the ends bounds the depth of the recursion.
	m, margin := len(group), len(group)/16
	cut, best, sum := (m/2+unit-1)/unit*unit, 0.0, 0.0
	for i, s := range sorted {
		group[i] = s.point
		if between := sum * sum / float64(i*(m-i)); i%unit == 0 && i > margin && i < m-margin && between > best {
			cut, best = i, between
		}
		sum += s.key
	}
	return cut
}

// Blocked is a source that is quicker to measure many pairs at once.
type Blocked interface {
	// Measure fills dst, which is [point][pivot]. There are no more pivots than kernel.Queries.
	Measure(w *sched.Worker, pivots, points []int32, dst []float64)
}

func measure(w *sched.Worker, src matrix.Source, from *[pivots]int32, group []int32, at []coordinates) {
	const together = 256 // points, whose coordinates stay in the cache if the distances are computed from those
	for first := 0; first < len(group); first += together {
		for k, pivot := range from {
			for i := first; i < min(first+together, len(group)); i++ {
				at[i][k] = src.At(int(pivot), int(group[i]))
			}
			w.Advance(0)
		}
	}
}

// embed gives each point its distances to the pivots, scaled to at most 2 and centred.
func embed(w *sched.Worker, src matrix.Source, group []int32) []coordinates {
	at := make([]coordinates, len(group))
	greatest := math.SmallestNonzeroFloat64
	var from [pivots]int32
	for k := range from {
		from[k] = group[(2*k+1)*len(group)/(2*pivots)]
	}
	if blocked, ok := src.(Blocked); ok {
		blocked.Measure(w, from[:], group, matrix.Reinterpret[float64](at))
	} else {
		measure(w, src, &from, group, at)
	}
	for _, d := range matrix.Reinterpret[float64](at) {
		if d > greatest && d <= math.MaxFloat64 {
			greatest = d
		}
	}
	matrix.Evict(src)
	var mean coordinates
	for i := range at {
		for k, d := range at[i] {
			at[i][k] = min(d/greatest, 2)
			mean[k] += at[i][k] / float64(len(at))
		}
	}
	for i := range at {
		for k := range mean {
			at[i][k] -= mean[k]
		}
	}
	return at
}

// mainDirection runs the power method from the point farthest from the centre.
func mainDirection(at []coordinates) coordinates {
	direction := slices.MaxFunc(at, func(a, b coordinates) int { return cmp.Compare(dot(&a, &a), dot(&b, &b)) })
	for range powerSteps {
		var next coordinates
		for i := range at {
			along := dot(&at[i], &direction)
			for k, v := range &at[i] {
				next[k] += along * v
			}
		}
		length := math.Sqrt(dot(&next, &next))
		if length == 0 {
			break
		}
		for k, v := range next {
			direction[k] = v / length
		}
	}
	return direction
}

func dot(a, b *coordinates) (sum float64) {
	for k, v := range a {
		sum += v * b[k]
	}
	return sum
}

package balls

import (
	"math"

	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/pass"
	"github.com/fastpald/fastpald/internal/prepare/rank"
	"github.com/fastpald/fastpald/internal/sched"
)

// Visitor is what a pass does with the points outside both balls. A block is 16 of the
// band's rows x, and a group 16 of its columns z.
type Visitor interface {
	// All takes a tile for whose every pair a share of each point of the panel counts.
	All(panel, block, group int, share float64)
	// Some takes a block's other tiles, whose sets on the side of z are ready.
	Some(panel, block int, xs *kernel.Balls, sets []uint64)
}

// Walk takes a band of pairs through the panels, in two phases. First each z builds its table, in the
// first-level cache, and leaves its sets for all x in the second. Then each x builds its own, and meets them.
// Tiles that bounds settle have neither. With ranks of one digit a z leaves its table, which is the fewer sets.
type Walk struct {
	Rule
	// Band is the pairs that the walk has started on.
	matrix.Band
	blocks, groups int
	xs, zs         *rank.Planes

	shape  kernel.Blocking
	kernel func(*kernel.Outside)
	x      kernel.Balls
	z      kernel.Outside
	radii  [2]rank.TileReader // on the side of x, and of z
	tiles  []tile
	halves []bool           // by group
	visits [][]kernel.Visit // by block
	words  int              // in a tile of sets
	used   int              // tiles of sets
}

// Rule is what a pass makes of a point at a radius.
type Rule struct {
	// Margin is 1 if on the side of x it is inside the ball, and 0 if it is outside.
	Margin uint32
	// Halves says that on the side of z it counts by half, where the ranks do not list their equal distances
	// and Groups does not have them. Else it is inside.
	Halves bool
	Groups *rank.Groups
}

// tile is the range of the radii on either side.
type tile struct{ x, z kernel.Bounds }

// setTiles is as many as fill the cache, those of one more group, and a first one whose sets have every point.
func setTiles(s kernel.Blocking) int { return s.Rows/edge*(s.Cols/edge+2) + 1 }

func tileWords(s kernel.Blocking) int { return edge * kernel.SetStride * s.Panel / 64 }

// WalkBytes is the memory of a Walk.
func WalkBytes(s kernel.Blocking) int {
	return 8*(setTiles(s)*tileWords(s)+2*len(kernel.Table{})) + 8*s.Rows*s.Window
}

// NewWalk returns a Walk for bands of up to s.Rows by s.Window pairs, of ranks with so many bits.
func NewWalk(a *sched.Arena, s kernel.Blocking, bits int, outside func(*kernel.Outside), rule Rule) *Walk {
	blocks, groups := s.Rows/edge, s.Window/edge
	t := &Walk{Rule: rule, shape: s, kernel: outside, tiles: make([]tile, blocks*groups), halves: make([]bool, groups), visits: make([][]kernel.Visit, blocks)}
	for side, b := range []*kernel.Balls{&t.x, &t.z.Balls} {
		b.Digits = kernel.DigitsOf(bits, [...]int{s.DigitX, s.DigitZ}[side])
		b.Table, b.Places = &sched.Make[kernel.Table](a, 1)[0], sched.Make[kernel.Places](a, blocks*groups)
		b.Table.Reset(b.Digits, s.Panel/64)
		t.radii[side].Fields = b.Digits.Fields(s.Panel / 64)
	}
	t.z.Sets = sched.Make[uint64](a, setTiles(s)*tileWords(s))
	t.words = edge * t.z.Digits.TileStride() * s.Panel / 64
	if t.sharesTiles() {
		kernel.ResetTiles(t.z.Sets, t.z.Digits, s.Panel/64)
		return t
	}
	for i := range t.words {
		t.z.Sets[i] = math.MaxUint64
	}
	return t
}

// sharesTiles reports whether one tile of sets serves all of a group's blocks.
func (t *Walk) sharesTiles() bool { return t.z.Digits.Count == 1 }

// full reports whether the first phase has to end.
func (t *Walk) full() bool {
	if t.sharesTiles() {
		return (t.used+1)*t.words > len(t.z.Sets)
	}
	return t.used >= t.blocks*t.shape.Cols/edge
}

// Tile returns the number of a tile, as a kernel.Visit has it.
func (t *Walk) Tile(block, group int) int { return group*t.blocks + block }

// RowsOf returns the number of points x in a block.
func (t *Walk) RowsOf(block int) int { return min(edge, t.RowHi-t.RowLo-block*edge) }

func (t *Walk) colsOf(group int) int { return min(edge, t.ColHi-t.ColLo-group*edge) }

// Run walks a band, whose rows are in xs and whose columns are in zs. If upper is set, it leaves out
// the tiles below the diagonal. It advances by the pairs of the band for each panel.
func (t *Walk) Run(w *sched.Worker, xs, zs *rank.Planes, band matrix.Band, upper bool, v Visitor) {
	t.xs, t.zs, t.Band = xs, zs, band
	t.blocks, t.groups = pass.CeilDiv(band.RowHi-band.RowLo, edge), pass.CeilDiv(band.ColHi-band.ColLo, edge)
	t.loadRadii(w)
	for panel := range pass.CeilDiv(xs.Ranks.N, t.shape.Panel) {
		for group := range t.groups {
			blocks := t.blocks
			if upper {
				blocks = min(blocks, (band.ColLo-band.RowLo)/edge+group+1)
			}
			t.takeGroup(panel, group, blocks, v)
			if t.full() {
				t.meet(w, panel, group+1, v)
			}
		}
		t.meet(w, panel, t.groups, v)
		w.Advance(band.Area())
	}
}

func (t *Walk) loadRadii(w *sched.Worker) {
	for group := range t.groups {
		z := t.ColLo + group*edge
		t.halves[group] = t.Halves && t.zs.Ranks.ManyEqual(z, edge) && !t.Groups.Has(z, edge)
		for block := range t.blocks {
			x, at := t.RowLo+block*edge, t.Tile(block, group)
			t.tiles[at].x = t.radii[0].Read(t.xs.Ranks, x, z, rank.Across, &t.x.Places[at])
			t.tiles[at].z = t.radii[1].Read(t.zs.Ranks, z, x, rank.Down, &t.z.Places[at])
			if t.sharesTiles() {
				t.x.Places[at].Join(&t.z.Places[at], t.z.Digits, t.shape.Panel/64)
			}
		}
		w.Advance(0)
	}
}

// takeGroup sorts a group's tiles by their bounds, and finds the sets of those that need the kernels.
// A tile that counts in halves is the mean of two: one where a point at z's radius is outside, and one where it is not.
func (t *Walk) takeGroup(panel, group, blocks int, v Visitor) {
	z := t.ColLo + group*edge
	fromZ := t.zs.Bounds(panel, z)
	t.z.Visits = t.z.Visits[:0]
	for block := range blocks {
		radii := &t.tiles[t.Tile(block, group)]
		onX := outside(t.xs.Bounds(panel, t.RowLo+block*edge), radii.x, t.Margin)
		take := func(onZ verdict, margin int, share float64) {
			switch min(onX, onZ) {
			case all:
				v.All(panel, block, group, share)
			case some:
				t.visit(block, group, onZ, margin, share)
			}
		}
		beyond := outside(fromZ, radii.z, 1)
		if beyond == all || !t.halves[group] {
			take(beyond, 1, 1)
		} else {
			take(beyond, 1, 0.5)
			take(outside(fromZ, radii.z, 0), 0, 0.5)
		}
	}
	if len(t.z.Visits) > 0 {
		t.z.Planes, t.z.Centres = t.zs.Of(panel, z), t.colsOf(group)
		t.kernel(&t.z)
	}
}

func (t *Walk) visit(block, group int, onZ verdict, margin int, share float64) {
	v := kernel.Visit{Tile: int32(t.Tile(block, group)), Margin: int32(margin * t.shape.Panel / 64), Column: int32(group * edge), Share: share}
	switch {
	case t.sharesTiles():
		if len(t.z.Visits) == 0 {
			t.z.Visits = append(t.z.Visits, kernel.Visit{Sets: int32(t.used * t.words)})
			t.used++
		}
		v.Sets = t.z.Visits[0].Sets + v.Margin
	case onZ == all:
		t.used++
	default:
		t.used++
		v.Sets = int32(t.used * t.words)
		t.z.Visits = append(t.z.Visits, v)
	}
	t.visits[block] = append(t.visits[block], v)
}

// meet is the second phase, after which the sets have room again. Meanwhile the planes from the next group on are fetched.
func (t *Walk) meet(w *sched.Worker, panel, next int, v Visitor) {
	t.x.Ahead = t.zs.Address(panel+next/t.groups, t.ColLo+next%t.groups*edge)
	for block, visits := range t.visits[:t.blocks] {
		if len(visits) > 0 {
			t.x.Planes, t.x.Visits = t.xs.Of(panel, t.RowLo+block*edge), visits
			v.Some(panel, block, &t.x, t.z.Sets)
			t.visits[block] = visits[:0]
			w.Advance(0)
		}
	}
	t.used = 0
}

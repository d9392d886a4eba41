package layout

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
)

// cell is a square of a grid.
type cell struct{ x, y int }

func cellOf(p r2.Vec, side float64) cell {
	return cell{int(math.Round(p.X / side)), int(math.Round(p.Y / side))}
}

// occupancy is a grid, centred on the origin, of the room that groups have taken.
type occupancy struct {
	side  float64 // of a cell
	gap   float64 // between groups
	reach int     // cells from the centre to the edge
	taken []bool
	free  []cell // from the centre outwards
	stale int    // how many of those have been taken since
}

// pack places the groups, each as near the centre, or the other ends of its ties, as there is room.
func pack(ctx context.Context, groups []*group, ties []Tie, at []r2.Vec) error {
	o, placed := newOccupancy(groups, len(at)), make([]bool, len(at))
	tiesFrom := make([][]Tie, len(at)) // each with that point as A
	for _, t := range ties {
		tiesFrom[t.A] = append(tiesFrom[t.A], t)
		tiesFrom[t.B] = append(tiesFrom[t.B], Tie{A: t.B, B: t.A, Cohesion: t.Cohesion})
	}
	for _, g := range groups {
		if err := ctx.Err(); err != nil {
			return err
		}
		var anchors []anchor
		for i, x := range g.points {
			for _, t := range tiesFrom[x] {
				if placed[t.B] {
					anchors = append(anchors, anchor{i, at[t.B], t.Cohesion * t.Cohesion})
				}
			}
		}
		o.place(g, anchors)
		for i, x := range g.points {
			at[x], placed[x] = g.at[i], true
		}
	}
	return nil
}

// anchor is a tie from a point of a group to one that is placed already.
type anchor struct {
	point  int
	to     r2.Vec
	weight float64
}

func newOccupancy(groups []*group, n int) *occupancy {
	area, widest := 0.0, 0.0
	// Large groups need more room between them to look apart, and can have it unless most are small.
	typical := len(groups[len(groups)/2].at)
	o := &occupancy{gap: max(1.7+math.Sqrt(float64(n))/120, math.Sqrt(float64(typical))/2.5)}
	for _, g := range groups {
		diameter := length(Bounds(g.at).Size()) + 2*o.gap
		area, widest = area+diameter*diameter, max(widest, diameter)
	}
	radius := max(math.Sqrt(area)*0.6, widest)
	o.side = max(0.35, radius/250)
	o.grow(int(radius/o.side) + 1)
	return o
}

// grow enlarges the grid, and keeps what is taken.
func (o *occupancy) grow(reach int) {
	old := *o
	o.reach, o.taken, o.free = reach, make([]bool, (2*reach+1)*(2*reach+1)), nil
	for y := -reach; y <= reach; y++ {
		for x := -reach; x <= reach; x++ {
			if c := (cell{x, y}); old.taken != nil && old.holds(c) && old.taken[old.index(c)] {
				o.taken[o.index(c)] = true
			} else {
				o.free = append(o.free, c)
			}
		}
	}
	slices.SortFunc(o.free, func(p, q cell) int {
		return cmp.Or(cmp.Compare(remoteness(p), remoteness(q)), cmp.Compare(p.y, q.y), cmp.Compare(p.x, q.x))
	})
}

// remoteness has rounded oblongs for contours, which fill a page better than circles do.
func remoteness(c cell) float64 {
	x, y := float64(c.x), 1.15*float64(c.y)
	return math.Sqrt(math.Sqrt(x*x*x*x + y*y*y*y))
}

func (o *occupancy) holds(c cell) bool { return max(c.x, -c.x, c.y, -c.y) <= o.reach }
func (o *occupancy) index(c cell) int  { return (c.y+o.reach)*(2*o.reach+1) + c.x + o.reach }

// place turns and moves a group to its best free place, and takes that room.
func (o *occupancy) place(g *group, anchors []anchor) {
	turns := 1
	if len(anchors) > 0 && len(g.at) > 1 {
		turns = 12
	}
	var bestAt []r2.Vec
	var bestShape []cell
	var bestCell cell
	for turn, least := 0, math.Inf(1); turn < turns; turn++ {
		at := turned(g.at, 2*math.Pi*float64(turn)/float64(turns))
		shape := o.shapeOf(at, g.springs)
		c, cost := o.search(shape, at, anchors)
		if cost < least {
			least, bestAt, bestShape, bestCell = cost, at, shape, c
		}
	}
	if bestAt == nil {
		o.grow(o.reach * 3 / 2)
		o.place(g, anchors)
		return
	}
	for _, c := range bestShape {
		o.taken[o.index(cell{c.x + bestCell.x, c.y + bestCell.y})] = true
	}
	o.stale += len(bestShape)
	if o.stale > len(o.free)/100 {
		o.free, o.stale = slices.DeleteFunc(o.free, func(c cell) bool { return o.taken[o.index(c)] }), 0
	}
	for i, p := range bestAt {
		g.at[i] = r2.Add(p, o.centre(bestCell))
	}
}

func (o *occupancy) centre(c cell) r2.Vec {
	return r2.Vec{X: float64(c.x) * o.side, Y: float64(c.y) * o.side}
}

func turned(points []r2.Vec, angle float64) []r2.Vec {
	rotation, out := r2.NewRotation(angle, r2.Vec{}), make([]r2.Vec, len(points))
	for i, p := range points {
		out[i] = rotation.Rotate(p)
	}
	return out
}

// search returns the best cell for the centre of a shape. The cost is +Inf if it fits nowhere.
func (o *occupancy) search(shape []cell, at []r2.Vec, anchors []anchor) (best cell, least float64) {
	// The mean squared length of the anchors is that to the target, plus their scatter.
	var target r2.Vec
	var weight, scatter float64
	for _, a := range anchors {
		to := r2.Sub(a.to, at[a.point])
		target, scatter, weight = r2.Add(target, r2.Scale(a.weight, to)), scatter+a.weight*r2.Norm2(to), weight+a.weight
	}
	if weight > 0 {
		target = r2.Scale(1/weight, target)
		scatter = scatter/weight - r2.Norm2(target)
	}
	least = math.Inf(1)
	for _, c := range o.free {
		cost := 1.5 * remoteness(c) * o.side
		cost *= cost
		if cost >= least {
			break
		}
		if weight > 0 {
			cost += r2.Norm2(r2.Sub(o.centre(c), target)) + scatter
		}
		if cost < least && o.fits(shape, c) {
			best, least = c, cost
		}
	}
	return best, least
}

func (o *occupancy) fits(shape []cell, centre cell) bool {
	for _, c := range shape {
		c = cell{c.x + centre.x, c.y + centre.y}
		if !o.holds(c) || o.taken[o.index(c)] {
			return false
		}
	}
	return true
}

// shapeOf returns the cells within half a gap of a group's points and ties, with holes filled.
func (o *occupancy) shapeOf(at []r2.Vec, springs []Tie) (shape []cell) {
	covered := map[cell]bool{}
	for _, p := range at {
		covered[cellOf(p, o.side)] = true
	}
	for _, s := range springs {
		along := r2.Sub(at[s.B], at[s.A])
		for i, n := 0.0, math.Ceil(length(along)/o.side)+1; i <= n; i++ {
			covered[cellOf(r2.Add(at[s.A], r2.Scale(i/n, along)), o.side)] = true
		}
	}
	radius := o.gap / 2 / o.side
	rows := map[int][2]int{}
	for c := range covered {
		for dy := -int(radius); dy <= int(radius); dy++ {
			dx := int(math.Sqrt(radius*radius - float64(dy*dy)))
			row, ok := rows[c.y+dy]
			if !ok {
				row = [2]int{c.x, c.x}
			}
			rows[c.y+dy] = [2]int{min(row[0], c.x-dx), max(row[1], c.x+dx)}
		}
	}
	// The ends of the rows come first, since a collision shows soonest there.
	for y, row := range rows {
		shape = append(shape, cell{row[0], y}, cell{row[1], y})
	}
	for y, row := range rows {
		for x := row[0] + 1; x < row[1]; x++ {
			shape = append(shape, cell{x, y})
		}
	}
	return shape
}

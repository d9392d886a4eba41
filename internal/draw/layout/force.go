package layout

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
)

const (
	// springsPerPoint bounds the ties that pull. With all of them a large group is a ball.
	springsPerPoint = 4
	steps           = 300
)

// group is one part, with its points numbered from 0.
type group struct {
	points  []int
	springs []Tie // Cohesion is in thresholds, and after balance is stiffness
	at      []r2.Vec
}

// split returns the parts, the largest first, and the most telling of the ties between them.
func split[T AnyTie](net Network[T], p Priority) (groups []*group, crossing []Tie) {
	groupOf, local := make([]*group, net.Len()), make([]int, net.Len())
	for k, x := range p.Seriation {
		if k == 0 || net.Labels[x] != net.Labels[p.Seriation[k-1]] {
			groups = append(groups, new(group))
		}
		g := groups[len(groups)-1]
		groupOf[x], local[x] = g, len(g.points)
		g.points = append(g.points, x)
	}
	for _, i := range p.First(16 * net.Len()) {
		t := Tie(net.Ties[i])
		g := groupOf[t.A]
		switch {
		case g != groupOf[t.B]:
			crossing = append(crossing, t)
		case len(g.springs) < max(springsPerPoint*len(g.points), 1000):
			g.springs = append(g.springs, Tie{A: local[t.A], B: local[t.B], Cohesion: t.Cohesion / net.Threshold})
		}
	}
	return groups, crossing
}

// simulate lays the group out around the origin. All points repel as 1/distance, and ties pull
// as springs whose stiffness grows with cohesion.
func (g *group) simulate(ctx context.Context, random *rand.Rand) error {
	g.at = make([]r2.Vec, len(g.points))
	if len(g.at) == 1 {
		return ctx.Err()
	}
	g.initialize(random)
	g.balance()
	force, stiffness := make([]r2.Vec, len(g.at)), make([]float64, len(g.at))
	for _, s := range g.springs {
		stiffness[s.A] += s.Cohesion
		stiffness[s.B] += s.Cohesion
	}
	speed, field := make([]r2.Vec, len(g.at)), new(tree)
	for step := range steps {
		if err := ctx.Err(); err != nil {
			return err
		}
		field.repel(g.at, force)
		// Early on, long moves and true springs find the overall shape.
		temperature := math.Pow(1-float64(step)/steps, 2) * math.Sqrt(float64(len(g.at)))
		g.attract(force, 0.7+40/math.Sqrt(float64(len(g.at)))+0.3*temperature)
		limit := 0.02 + 0.3*temperature
		for x := range g.at {
			speed[x] = r2.Add(r2.Scale(0.8, speed[x]), r2.Scale(0.7/(1+stiffness[x]), force[x]))
			speed[x] = r2.Scale(limit/max(limit, length(speed[x])), speed[x])
			g.at[x] = r2.Add(g.at[x], speed[x])
		}
	}
	g.normalize()
	return g.separate(ctx)
}

// balance turns cohesion into stiffness. The springs of a point with very many are softened,
// or it would gather all its neighbours into a knot.
func (g *group) balance() {
	count := make([]float64, len(g.at))
	for _, s := range g.springs {
		count[s.A]++
		count[s.B]++
	}
	for i, s := range g.springs {
		g.springs[i].Cohesion = min(s.Cohesion*s.Cohesion, 9) * min(1, 5/math.Sqrt(count[s.A]*count[s.B]))
	}
}

// attract adds the pull of ties and of gravity. A tie's pull levels off with its length, so that a
// few long ties do not crush a large group, and gravity keeps its loose ends close.
func (g *group) attract(force []r2.Vec, slack float64) {
	for _, s := range g.springs {
		along := r2.Sub(g.at[s.B], g.at[s.A])
		pull := r2.Scale(s.Cohesion/(1+length(along)/slack), along)
		force[s.A], force[s.B] = r2.Add(force[s.A], pull), r2.Sub(force[s.B], pull)
	}
	const gravity = 0.8
	for x, p := range g.at {
		force[x] = r2.Sub(force[x], r2.Scale(gravity, p))
	}
}

// initialize starts from hop counts to far-apart points, since forces cannot undo a random start's twists.
func (g *group) initialize(random *rand.Rand) {
	links := make([][]int, len(g.at))
	for _, s := range g.springs {
		links[s.A], links[s.B] = append(links[s.A], s.B), append(links[s.B], s.A)
	}
	var from [4][]float64
	nearest := hops(links, random.IntN(len(links)))
	for i := range from {
		from[i] = hops(links, slices.Index(nearest, slices.Max(nearest)))
		for x, h := range from[i] {
			if i == 0 || h < nearest[x] {
				nearest[x] = h
			}
		}
	}
	scale := math.Sqrt(float64(len(links))) / (1 + slices.Max(from[0]))
	for x := range g.at {
		p := r2.Vec{X: from[0][x] - from[1][x] + random.Float64(), Y: from[2][x] - from[3][x] + random.Float64()}
		g.at[x] = r2.Scale(scale, p)
	}
}

func hops(links [][]int, start int) []float64 {
	away := make([]float64, len(links))
	for queue := []int{start}; len(queue) > 0; queue = queue[1:] {
		for _, y := range links[queue[0]] {
			if away[y] == 0 && y != start {
				away[y], queue = away[queue[0]]+1, append(queue, y)
			}
		}
	}
	return away
}

// normalize centres the group, and scales it so that groups are alike in density.
func (g *group) normalize() {
	var centre r2.Vec
	for _, p := range g.at {
		centre = r2.Add(centre, r2.Scale(1/float64(len(g.at)), p))
	}
	// A sample is enough for the median distance to the nearest point.
	var gaps []float64
	for x := 0; x < len(g.at); x += 1 + len(g.at)/200 {
		gap := math.Inf(1)
		for y, q := range g.at {
			if y != x {
				gap = min(gap, length(r2.Sub(g.at[x], q)))
			}
		}
		gaps = append(gaps, gap)
	}
	slices.Sort(gaps)
	for x, p := range g.at {
		g.at[x] = r2.Scale(1/max(gaps[len(gaps)/2], 1e-3), r2.Sub(p, centre))
	}
}

// separate pushes apart points that would hide each other or leave no room for a name.
func (g *group) separate(ctx context.Context) error {
	// A small group can afford to be spread more evenly.
	least := 0.95 + 0.4*min(float64(len(g.at)-2)/8, 1, 30/float64(len(g.at)))
	for range 30 {
		if err := ctx.Err(); err != nil {
			return err
		}
		cells := make(map[cell][]int, len(g.at))
		for x := range g.at {
			c := cellOf(g.at[x], least)
			for i := range 9 {
				for _, y := range cells[cell{c.x + i%3 - 1, c.y + i/3 - 1}] {
					apart := r2.Sub(g.at[x], g.at[y])
					if d := length(apart); d < least && d > 0 {
						push := r2.Scale((least-d)/d/2, apart)
						g.at[x], g.at[y] = r2.Add(g.at[x], push), r2.Sub(g.at[y], push)
					}
				}
			}
			cells[c] = append(cells[c], x)
		}
	}
	return nil
}

// length is r2.Norm without its care for overflow, which is slow.
func length(v r2.Vec) float64 { return math.Sqrt(r2.Norm2(v)) }

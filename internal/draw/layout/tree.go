package layout

import "gonum.org/v1/gonum/spatial/r2"

// tree sums the repulsion of all points as Barnes and Hut do: a far cluster acts as one point.
// It is flat and reused, since it is rebuilt at every step.
type tree struct {
	points []r2.Vec // in the order of the leaves
	nodes  []node   // depth first
}

type node struct {
	centre   r2.Vec
	size2    float64 // the squared diagonal of its box
	from, to int     // its points
	next     int     // the first node that is not below it
}

// repel sets the force on each point.
func (t *tree) repel(at, force []r2.Vec) {
	t.points, t.nodes = append(t.points[:0], at...), t.nodes[:0]
	t.build(0, len(at))
	for x, p := range at {
		force[x] = t.forceAt(p)
	}
}

func (t *tree) build(from, to int) {
	const leaf = 8
	points, self := t.points[from:to], len(t.nodes)
	var sum r2.Vec
	for _, p := range points {
		sum = r2.Add(sum, p)
	}
	size, centre := Bounds(points).Size(), r2.Scale(1/float64(len(points)), sum)
	t.nodes = append(t.nodes, node{centre: centre, size2: r2.Norm2(size), from: from, to: to})
	if len(points) > leaf {
		low := 0
		for i, p := range points {
			if size.X >= size.Y && p.X < centre.X || size.X < size.Y && p.Y < centre.Y {
				points[i], points[low] = points[low], p
				low++
			}
		}
		if low > 0 && low < len(points) {
			t.build(from, from+low)
			t.build(from+low, to)
		}
	}
	t.nodes[self].next = len(t.nodes)
}

func (t *tree) forceAt(p r2.Vec) (force r2.Vec) {
	const soft = 0.01 // keeps a point's force on itself at 0
	for i := 0; i < len(t.nodes); {
		n := &t.nodes[i]
		away := r2.Sub(p, n.centre)
		switch d2 := r2.Norm2(away); {
		case d2 > n.size2:
			force, i = r2.Add(force, r2.Scale(float64(n.to-n.from)/(d2+soft), away)), n.next
		case n.next == i+1:
			for _, q := range t.points[n.from:n.to] {
				away := r2.Sub(p, q)
				force = r2.Add(force, r2.Scale(1/(r2.Norm2(away)+soft), away))
			}
			i++
		default:
			i++
		}
	}
	return force
}

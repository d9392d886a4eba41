package layout

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
)

// growCells gives each point the index of a seed. All cells grow by one tie a round, within their parts,
// and a point that several reach at once follows its strongest tie.
func growCells[T AnyTie](ctx context.Context, net Network[T], seeds []int) ([]int32, error) {
	from, err := collect(ctx, net.Len(), len(net.Ties), func(i int, add func(int, arm)) {
		if t := Tie(net.Ties[i]); net.Labels[t.A] == net.Labels[t.B] {
			add(t.A, arm{int32(t.B), float32(t.Cohesion)})
			add(t.B, arm{int32(t.A), float32(t.Cohesion)})
		}
	})
	if err != nil {
		return nil, err
	}
	cells, pull := slices.Repeat([]int32{noCell}, net.Len()), make([]float32, net.Len())
	for i, x := range seeds {
		cells[x] = int32(i)
	}
	for front := seeds; len(front) > 0; {
		for _, x := range front {
			pull[x] = math.MaxFloat32 // settled
		}
		var next []int
		if err := each(ctx, len(front), func(k int) {
			for _, a := range from.of(front[k]) {
				if cells[a.to] == noCell {
					next = append(next, int(a.to))
				} else if a.weight <= pull[a.to] {
					continue
				}
				cells[a.to], pull[a.to] = cells[front[k]], a.weight
			}
		}); err != nil {
			return nil, err
		}
		front = next
	}
	return cells, nil
}

// Spread extends the places of the sample's points to the whole network. Any other point lies at the mean place of its
// own cell and those of its neighbours in its part. One without a cell is at NaN.
func (s Sample[T]) Spread(ctx context.Context, whole Network[T], at []r2.Vec) ([]r2.Vec, error) {
	all, count := make([]r2.Vec, whole.Len()), make([]float64, whole.Len())
	add := func(x, neighbor int) {
		if c := s.cells[neighbor]; c != noCell && whole.Labels[x] == whole.Labels[neighbor] {
			all[x], count[x] = r2.Add(all[x], at[c]), count[x]+1
		}
	}
	if err := each(ctx, len(whole.Ties), func(i int) {
		t := Tie(whole.Ties[i])
		add(t.A, t.B)
		add(t.B, t.A)
	}); err != nil {
		return nil, err
	}
	for x := range all {
		add(x, x)
		all[x] = r2.Vec{X: all[x].X / count[x], Y: all[x].Y / count[x]}
	}
	for i, x := range s.Points {
		all[x] = at[i]
	}
	return all, nil
}

package pca

import (
	"github.com/fastpald/fastpald/internal/kernel"
)

// factor is the matrix S - left right', with S in float32, which is enough to find the axes. A nil vector is all ones.
type factor struct {
	bands       []band
	width       int // of a band, which counts its columns from its first
	left, right []float64
}

// band is the entries of some neighbouring columns, whose rows of a panel stay in the cache while all rows meet them.
type band struct {
	starts  []int
	columns []uint32
	values  []float32
}

// bandWidth fits the L2 cache, unless that would leave too few entries in a row for a kernel call to pay.
func bandWidth(rows, columns, entries int) int {
	const cached, perCall = 2048, 64
	return max(cached, int(min(perCall*float64(rows)*float64(columns)/float64(entries+1), float64(columns))))
}

// newFactor sorts the entries of S, or of its transpose, into bands.
func (r *run) newFactor(s *shifted, transposed bool) factor {
	rows, columns, f := s.rows, s.Dim, factor{right: s.rest}
	if transposed {
		rows, columns, f = columns, rows, factor{left: s.rest}
	}
	f.width = bandWidth(rows, columns, len(s.Values))
	f.bands = make([]band, (columns+f.width-1)/f.width)
	var own []uint32
	var values []float32
	each := func(visit func(b *band, row int, column uint32, v float32)) {
		width := uint32(f.width)
		for i := 0; i < s.rows && !r.failed(); i++ {
			own, values = appendRow(s, i, own[:0], values[:0])
			for k, column := range own {
				if transposed {
					visit(&f.bands[uint32(i)/width], int(column), uint32(i)%width, values[k])
				} else {
					visit(&f.bands[column/width], i, column%width, values[k])
				}
			}
		}
	}
	// A row's count is kept two places on, so that its start, one place on, ends as the start of the next.
	for k := range f.bands {
		f.bands[k].starts = make([]int, rows+2)
	}
	each(func(b *band, row int, _ uint32, _ float32) { b.starts[row+2]++ })
	for k := range f.bands {
		b := &f.bands[k]
		for i := range rows {
			b.starts[i+2] += b.starts[i+1]
		}
		b.columns, b.values = make([]uint32, b.starts[rows+1]), make([]float32, b.starts[rows+1])
	}
	each(func(b *band, row int, column uint32, v float32) {
		at := b.starts[row+1]
		b.columns[at], b.values[at], b.starts[row+1] = column, v, at+1
	})
	return f
}

// products multiplies by A and by its transpose, kernel.Queries columns at a time.
type products struct {
	*run
	a, transposed factor
	slots         []uint32 // column k is at k+1 of a panel
	short, long   []kernel.Lanes
}

func (r *run) newProducts(s *shifted, wide bool) *products {
	short, long := min(s.rows, s.Dim), max(s.rows, s.Dim)
	p := &products{run: r, slots: make([]uint32, long), short: make([]kernel.Lanes, short+1), long: make([]kernel.Lanes, long+1)}
	r.ranges(2, 1, func() func(lo, hi int) {
		return func(which, _ int) {
			*[2]*factor{&p.a, &p.transposed}[which] = r.newFactor(s, wide == (which == 0))
		}
	})
	for k := range p.slots {
		p.slots[k] = uint32(k + 1)
	}
	return p
}

// times returns A v.
func (p *products) times(v block) block {
	return p.inPanels(v, len(p.long)-1, func() []kernel.Lanes { return p.apply(p.a, p.short, p.long) })
}

// square returns A'A v.
func (p *products) square(v block) block {
	return p.inPanels(v, v.rows, func() []kernel.Lanes { return p.apply(p.transposed, p.apply(p.a, p.short, p.long), p.short) })
}

// inPanels puts the columns of v through a product that starts from p.short.
func (p *products) inPanels(v block, rows int, product func() []kernel.Lanes) block {
	out := newBlock(rows, v.columns)
	for left := 0; left < v.columns && !p.failed(); left += kernel.Queries {
		width := min(kernel.Queries, v.columns-left)
		for i := range v.rows {
			for q, x := range v.row(i)[left:][:width] {
				p.short[i+1][q] = float32(x)
			}
		}
		for i, sums := range product()[1:] {
			for q, x := range sums[:width] {
				out.row(i)[left+q] = float64(x)
			}
		}
	}
	return out
}

// callEntries bounds a kernel call.
const callEntries = 2048

// apply fills the panel to with f times the panel from, and returns it.
func (p *products) apply(f factor, from, to []kernel.Lanes) []kernel.Lanes {
	var weighted [kernel.Queries]float64
	for i := range from[1:] {
		weight := entryOrOne(f.right, i)
		for q, x := range &from[i+1] {
			weighted[q] += weight * float64(x)
		}
	}
	for k, b := range f.bands {
		p.ranges(len(to)-1, 4*rowsPerTask, func() func(lo, hi int) {
			// The panel's first row is then not zeros, but no slot leads to it.
			args := &kernel.SparseScan{Panel: from[k*f.width:], Slots: p.slots, Sums: new(kernel.Lanes)}
			return func(lo, hi int) {
				for i := lo; i < hi; i++ {
					sums := &to[i+1]
					if k == 0 {
						weight := entryOrOne(f.left, i)
						for q := range sums {
							sums[q] = float32(-weight * weighted[q])
						}
					}
					for at := b.starts[i]; at < b.starts[i+1]; at += callEntries {
						end := min(at+callEntries, b.starts[i+1])
						args.Columns, args.Values = b.columns[at:end], b.values[at:end]
						p.Kernels.SparseScan(args)
						for q, x := range args.Sums {
							sums[q] += x
						}
					}
				}
			}
		})
	}
	return to
}

func entryOrOne(vector []float64, i int) float64 {
	if vector == nil {
		return 1
	}
	return vector[i]
}

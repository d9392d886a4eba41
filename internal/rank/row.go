package rank

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/order"
)

// ranker is one worker's buffers.
type ranker struct {
	src   matrix.Source
	order order.Order
	row32 []float32
	row64 []float64
	// keys is a row as integers that sort as its distances do, by position.
	keys []uint64
	// items is prefix<<32 | position, where the prefix is the leading bits in which keys differ.
	items, spare []uint64
	digitBits    int
	counts       [2][1 << maxDigitBits]uint32
	levels       levels
}

const (
	maxDigitBits = 13
	infinity     = 0x7ff << 52 // the key of +Inf
)

func newRanker(src matrix.Source, o order.Order) *ranker {
	n := src.Len()
	r := &ranker{src: src, order: o, keys: make([]uint64, n), items: make([]uint64, n), spare: make([]uint64, n)}
	// Two digits leave a few keys in a hundred sharing a prefix.
	r.digitBits = min((bits.Len(uint(n))+9)/2, maxDigitBits)
	if src.Elem() == matrix.Float64 {
		r.row64 = make([]float64, n)
	} else {
		r.row32 = make([]float32, n)
	}
	return r
}

func rankRow[C code](r *ranker, point int, dst []C, ties *Ties) extent {
	var least, greatest uint64
	if r.row64 != nil {
		least, greatest = loadKeys(r.keys, r.src.Row64(point, 0, r.row64), r.order.Positions())
	} else {
		least, greatest = loadKeys(r.keys, r.src.Row32(point, 0, r.row32), r.order.Positions())
	}
	if e, ok := rankByLevels(&r.levels, r.keys, dst); ok {
		ties.Many = true
		return e
	}
	r.sortPrefixes(least, greatest)
	return assign(r, dst, ties)
}

// loadKeys returns the least and the greatest key besides 0 and +Inf. The bits of a float that
// is not negative sort as it does; dropping the sign makes -0 equal to 0.
func loadKeys[T matrix.Float](keys []uint64, row []T, positions []int32) (least, greatest uint64) {
	// Both wrap around, so that 0 is never the least and +Inf never the greatest.
	const lift = 1<<64 - infinity
	least, greatest = math.MaxUint64, lift
	for point, position := range positions[:len(row)] {
		key := math.Float64bits(float64(row[point])) &^ (1 << 63)
		keys[position] = key
		least, greatest = min(least, key-1), max(greatest, key+lift)
	}
	greatest -= lift
	return min(least, greatest), greatest
}

// sortPrefixes is a radix sort on two digits, the lower first.
func (r *ranker) sortPrefixes(least, greatest uint64) {
	const mask = 1<<maxDigitBits - 1
	digit := uint(r.digitBits) & 15
	shift := uint(max(bits.Len64(greatest-least)-2*r.digitBits, 0)) & 63
	low, high := &r.counts[0], &r.counts[1]
	clear(low[:1<<digit])
	clear(high[:1<<digit])
	items, spare, lowMask := r.items[:len(r.keys)], r.spare, uint64(1)<<digit-1
	for position, key := range r.keys {
		prefix := (min(max(key, least), greatest) - least) >> shift
		l, h := prefix&lowMask, prefix>>digit
		low[l&mask]++
		high[h&mask]++
		items[position] = h<<48 | l<<32 | uint64(position)
	}
	var nextLow, nextHigh uint32
	for i := range 1 << digit {
		low[i&mask], nextLow = nextLow, nextLow+low[i&mask]
		high[i&mask], nextHigh = nextHigh, nextHigh+high[i&mask]
	}
	for _, item := range items {
		at := &low[item>>32&mask]
		spare[*at] = item
		*at++
	}
	for _, item := range spare {
		at := &high[item>>48&mask]
		items[*at] = item
		*at++
	}
}

// assign numbers the sorted items, first finishing the sort where some share a prefix.
func assign[C code](r *ranker, dst []C, ties *Ties) extent {
	items, next := r.items, uint32(0)
	for i := 0; i < len(items); {
		// The last item goes the slow way, because it may be +Inf.
		for ; i+1 < len(items) && (items[i]^items[i+1])>>32 != 0; i++ {
			dst[uint32(items[i])] = C(next)
			next++
		}
		end := i + 1
		for end < len(items) && (items[i]^items[end])>>32 == 0 {
			end++
		}
		for run := r.sortRun(items[i:end]); len(run) > 0; {
			key, equal := r.keys[uint32(run[0])], 1
			for equal < len(run) && r.keys[uint32(run[equal])] == key {
				equal++
			}
			rank := ^C(0)
			if key != infinity {
				rank = C(next)
				next++
			}
			for _, item := range run[:equal] {
				dst[uint32(item)] = rank
			}
			ties.add(run[:equal], key == 0, len(items)/4)
			run = run[equal:]
		}
		i = end
	}
	slices.SortFunc(ties.Pairs, func(a, b Pair) int { return cmp.Or(cmp.Compare(a.A, b.A), cmp.Compare(a.B, b.B)) })
	return extent{next - 1, r.keys[uint32(items[len(items)-1])] == infinity}
}

func (r *ranker) sortRun(run []uint64) []uint64 {
	if len(run) == 2 {
		if r.keys[uint32(run[0])] > r.keys[uint32(run[1])] {
			run[0], run[1] = run[1], run[0]
		}
		return run
	}
	first := r.keys[uint32(run[0])]
	if slices.ContainsFunc(run, func(item uint64) bool { return r.keys[uint32(item)] != first }) {
		slices.SortFunc(run, func(a, b uint64) int { return cmp.Compare(r.keys[uint32(a)], r.keys[uint32(b)]) })
	}
	return run
}

// add records a group of equal items.
func (t *Ties) add(group []uint64, atZero bool, limit int) {
	if len(group) == 1 || t.Many {
		return
	}
	if len(t.Pairs)+len(group)*(len(group)-1) > limit {
		*t = Ties{Many: true}
		return
	}
	for _, a := range group {
		for _, b := range group {
			if a != b || atZero {
				t.Pairs = append(t.Pairs, Pair{int32(uint32(a)), int32(uint32(b))})
			}
		}
	}
}

// Among returns the pairs whose A is from lo to hi-1.
func (t Ties) Among(lo, hi int) []Pair {
	byA := func(p Pair, a int) int { return cmp.Compare(int(p.A), a) }
	from, _ := slices.BinarySearchFunc(t.Pairs, lo, byA)
	to, _ := slices.BinarySearchFunc(t.Pairs, hi, byA)
	return t.Pairs[from:to]
}

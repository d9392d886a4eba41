package strong

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/prepare/order"
	"github.com/fastpald/fastpald/internal/sched"
	"github.com/fastpald/fastpald/internal/sink"
)

const side, step, cut = 1000, 100, 0.75

// unrelated returns a matrix in which an entry says nothing of its mirror image, and its ties.
func unrelated() (c []float64, ties []Tie) {
	c, random := make([]float64, side*side), rand.New(rand.NewPCG(1, 2))
	for i := range c {
		c[i] = random.Float64()
	}
	for a := range side {
		for b := a + 1; b < side; b++ {
			if mutual := min(c[a*side+b], c[b*side+a]); mutual >= cut {
				ties = append(ties, Tie{a, b, mutual})
			}
		}
	}
	return c, ties
}

func bandsOf(columns bool) (bands []matrix.Band) {
	for lo := 0; lo < side; lo += step {
		b := matrix.Band{RowLo: lo, RowHi: lo + step, ColHi: side}
		if columns {
			b = b.Mirror()
		}
		bands = append(bands, b)
	}
	return bands
}

func give(out *Collector, c []float64, b matrix.Band) {
	out.Step(func() {
		out.pool.Ranges(b.RowHi-b.RowLo, 1, func(w *sched.Worker, i, _ int) {
			x := b.RowLo + i
			out.Put(w, x, b.ColLo, c[x*side+b.ColLo:x*side+b.ColHi])
		})
	}, b)
}

// collect returns the ties that a collector has after feed, and the blocks that it made.
func collect(t *testing.T, room int64, feed func(*Collector)) (ties []Tie, blocks int64, err error) {
	err = sched.Run(t.Context(), sched.Config{Threads: 2}, func(p *sched.Pool) {
		out := NewCollector(p, order.Identity(side), cut, true)
		out.Room = room
		feed(out)
		ties, blocks = Ties[Tie](out), out.blocks.made
	})
	return ties, blocks, err
}

func TestStepsInOrderLetGoOfWhatIsNoTie(t *testing.T) {
	c, want := unrelated()
	linksOf := func(bands []matrix.Band) int64 {
		got, blocks, err := collect(t, 1<<30, func(out *Collector) {
			for _, b := range bands {
				give(out, c, b)
			}
		})
		require.NoError(t, err)
		require.Equal(t, want, got)
		return blocks
	}
	backwards := bandsOf(true)
	slices.Reverse(backwards)
	all := linksOf(backwards)
	assert.Less(t, linksOf(bandsOf(true)), all*6/10)
	assert.Less(t, linksOf(bandsOf(false)), all*6/10)
}

func TestSavedStepsMixWithComputedOnes(t *testing.T) {
	c, want := unrelated()
	bands := bandsOf(true)
	saved := make([]bytes.Buffer, len(bands))
	_, _, err := collect(t, 1<<30, func(out *Collector) {
		for i, b := range bands {
			give(out, c, b)
			sched.Must(out.Save(&saved[i], nil))
		}
	})
	require.NoError(t, err)
	got, _, err := collect(t, 1<<30, func(out *Collector) {
		for i, b := range bands {
			if i%3 == 1 {
				give(out, c, b)
			} else {
				sched.Must(out.Load(&saved[i], bands[i:i+1]))
			}
		}
	})
	require.NoError(t, err)
	assert.Equal(t, want, got)
}

func TestLoadRefusesEntriesThatCannotBe(t *testing.T) {
	for name, words := range map[string][]uint32{"too many": {0, 3}, "a later position": {0, 1, 1, 0, 0}} {
		_, _, err := collect(t, 1<<30, func(out *Collector) {
			sched.Must(out.Load(bytes.NewReader(matrix.Reinterpret[byte](words)), bandsOf(true)))
		})
		assert.ErrorIs(t, err, sink.ErrContents, name)
	}
}

func TestEntriesAndTiesBothCountAgainstTheRoom(t *testing.T) {
	c, want := unrelated()
	feed := func(out *Collector) { give(out, c, matrix.Band{RowHi: side, ColHi: side}) }
	_, blocks, err := collect(t, 1<<30, feed)
	require.NoError(t, err)
	for _, room := range []int64{blocks * blockBytes / 2, blocks*blockBytes + int64(len(want)*tieBytes)/2} {
		_, _, err = collect(t, room, feed)
		assert.ErrorIs(t, err, sched.ErrNoMemory)
	}
}

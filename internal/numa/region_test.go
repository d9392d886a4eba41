package numa

import (
	"bytes"
	"math"
	"math/bits"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestMapGivesAlignedZeroedMemory(t *testing.T) {
	for _, nodes := range [][]int{nil, {0, 1}} {
		for _, size := range []int{1, 63, 4096, 4097, HugePage - 1, HugePage, 2*HugePage + 1} {
			before := Mapped()
			r, err := Map(size, nodes...)
			require.NoError(t, err)
			b := r.Bytes()
			require.Equal(t, size, len(b))
			assert.Equal(t, size, cap(b))
			assert.Zero(t, address(b)%cacheLine)
			if size >= HugePage {
				assert.Zero(t, address(b)%HugePage)
			}
			assert.Equal(t, size, bytes.Count(b, []byte{0}))
			b[0], b[size-1] = 1, 1 // would show in the next region, were pages reused
			assert.Equal(t, before+int64(size), Mapped())

			r.Free()
			assert.Nil(t, r.Bytes())
			assert.Equal(t, before, Mapped())
		}
	}
}

func TestEmptyAndNilRegions(t *testing.T) {
	before := Mapped()
	empty, err := Map(0, 0, 1)
	require.NoError(t, err)
	for _, r := range []*Region{empty, {}, nil} {
		assert.Empty(t, r.Bytes())
		r.Free()
	}
	assert.Equal(t, before, Mapped())
}

func TestFreeCountsOnce(t *testing.T) {
	before := Mapped()
	r, err := Map(HugePage)
	require.NoError(t, err)
	var wg sync.WaitGroup
	for range 8 {
		wg.Go(r.Free)
	}
	wg.Wait()
	assert.Equal(t, before, Mapped())
}

func TestMapReturnsErrors(t *testing.T) {
	before := Mapped()
	sizes := []int{-1, math.MinInt, math.MaxInt}
	if bits.UintSize == 64 {
		sizes = append(sizes, math.MaxInt/2) // passes the range check, and no system has it
	}
	for _, size := range sizes {
		r, err := Map(size)
		assert.ErrorContains(t, err, "working memory", "%d bytes", size)
		assert.Nil(t, r)
	}
	assert.Equal(t, before, Mapped())
}

func TestHugeInside(t *testing.T) {
	b := alignedPart(make([]byte, 4*HugePage), 3*HugePage, HugePage)
	for _, c := range []struct{ from, to, first, pages int }{
		{0, 3 * HugePage, 0, 3},
		{1, 3 * HugePage, 1, 2},
		{1, 3*HugePage - 1, 1, 1},
		{1, 2*HugePage - 1, 0, 0},
		{1, 100, 0, 0},
		{0, 0, 0, 0},
	} {
		inside := hugeInside(b[c.from:c.to])
		require.Equal(t, c.pages*HugePage, len(inside), "%+v", c)
		if c.pages > 0 {
			assert.Same(t, &b[c.first*HugePage], &inside[0], "%+v", c)
		}
	}
	assert.Empty(t, hugeInside(nil))
}

package label

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/fastpald/fastpald/internal/read/fault"
	"github.com/fastpald/fastpald/internal/read/readtest"
)

func TestNumberedPointsKeepTheirNumbers(t *testing.T) {
	assert.Equal(t, []string{"3", "1"}, Pick(nil, []int{2, 0}))
	assert.True(t, AreRowNumbers([]string{"0", "1"}))
	assert.True(t, AreRowNumbers([]string{"1", "2"}))
	assert.False(t, AreRowNumbers([]string{"2", "3"}))
	assert.False(t, AreRowNumbers(nil))
}

func TestCheck(t *testing.T) {
	assert.Nil(t, Check([]string{"a", "A"}, nil))
	readtest.Fault(t, Check([]string{"a", ""}, []int{4, 6}), fault.ErrMissing, 6)
	err := Check([]string{"a", "b", "a", "a"}, []int{2, 3, 5, 6})
	readtest.Fault(t, err, fault.ErrDuplicate, 0)
	assert.Equal(t, `duplicate names: "a" (lines 2 and 5)`, err.Detail)
}

package fanout

import (
	"context"
	"fmt"
	"runtime"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func each(work func(int) error) func() func(int) error {
	return func() func(int) error { return work }
}

func TestEveryTaskRunsOnce(t *testing.T) {
	for _, threads := range []int{0, 1, 3, 500} {
		runs := make([]int, 100)
		require.NoError(t, Run(t.Context(), threads, len(runs), each(func(task int) error { runs[task]++; return nil })))
		assert.Equal(t, slices.Repeat([]int{1}, 100), runs)
	}
}

func TestLowestFailureWins(t *testing.T) {
	later := make(chan struct{})
	err := Run(t.Context(), 2, 10, each(func(task int) error {
		if task == 0 {
			<-later
		} else {
			close(later)
		}
		return fmt.Errorf("task %d", task)
	}))
	assert.EqualError(t, err, "task 0")
}

func TestCancelStopsTheQueue(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	runs := 0
	assert.ErrorIs(t, Run(ctx, 1, 10, each(func(int) error { runs++; cancel(); return nil })), context.Canceled)
	assert.Equal(t, 1, runs)
}

func TestGoexitEndsTheCaller(t *testing.T) {
	returned, ended := false, make(chan struct{})
	go func() {
		defer close(ended)
		_ = Run(t.Context(), 2, 10, each(func(int) error { runtime.Goexit(); return nil }))
		returned = true
	}()
	<-ended
	assert.False(t, returned)
}

package distributed_test

import (
	"errors"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/internal/engine/distributed"
	"github.com/fastpald/fastpald/internal/engine/plan"
	"github.com/fastpald/fastpald/internal/focus"
	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/prepare/order"
	"github.com/fastpald/fastpald/internal/sched"
	"github.com/fastpald/fastpald/internal/sched/process"
	"github.com/fastpald/fastpald/internal/sink"
	"github.com/fastpald/fastpald/internal/testutil/teamtest"
)

const n = 50

func together(t *testing.T, size int, body func(process.Team)) []error {
	return teamtest.Run(size, func(c process.Comm) error {
		return sched.Run(t.Context(), sched.Config{Threads: 1, Heap: true}, func(*sched.Pool) { body(process.NewTeam(c, n)) })
	})
}

func TestAllLearnOfADisagreement(t *testing.T) {
	require.NoError(t, errors.Join(together(t, 3, func(team process.Team) { distributed.Same(team, "alike") })...))
	for _, err := range together(t, 3, func(team process.Team) { distributed.Same(team, []string{"this", "this", "other"}[team.Self()]) }) {
		assert.ErrorIs(t, err, distributed.ErrDisagree)
		assert.Regexp(t, "has this, and another other;|has other, and another this;", err)
	}
}

func TestAllTakeTheLeanestPlan(t *testing.T) {
	require.NoError(t, errors.Join(together(t, 3, func(team process.Team) {
		var mine plan.Plan
		mine.Step, mine.FocusStep, mine.Reorder = 256<<team.Self(), 2048>>team.Self(), team.Self() != 1
		all := distributed.Leanest(team, mine)
		assert.Equal(t, []any{256, 512, false}, []any{all.Step, all.FocusStep, all.Reorder})
	})...))
}

func TestMergedFactsHaveTheFirstFaultAndEveryTwin(t *testing.T) {
	require.NoError(t, errors.Join(together(t, 3, func(team process.Team) {
		mine := matrix.Facts{Twin: make([]bool, 4), Invalid: []*matrix.Cell{nil, {Row: 2, Col: 0}, {Row: 1, Col: 3}}[team.Self()]}
		mine.Twin[team.Self()] = true
		assert.Equal(t, matrix.Facts{Invalid: &matrix.Cell{Row: 1, Col: 3}, Twin: []bool{true, true, true, false}}, distributed.MergeFacts(team, mine))
	})...))
}

func TestEachStepOfSizesIsCountedOnceAndReachesAll(t *testing.T) {
	const step = 5
	kernels := kernel.Go(1 << 20)
	for size := 1; size <= 3; size++ {
		counted := make([]int, n/step)
		require.NoError(t, errors.Join(together(t, size, func(team process.Team) {
			sizes := focus.New(nil, &kernels, n, false)
			distributed.FillSizes(team, sizes, step, func(lo, hi int) {
				counted[lo/step]++
				for x := lo; x < min(hi, n-1); x++ {
					focus.PutOutside(sizes, x, x+1, slices.Repeat([]uint32{uint32(x)}, n-x-1))
				}
			})
			for x := range n - 1 {
				assert.Equal(t, n-x, sizes.At(x, n-1))
			}
		})...))
		assert.Equal(t, slices.Repeat([]int{1}, n/step), counted)
	}
}

func TestStepsTakenInTurnAddUp(t *testing.T) {
	for size := 1; size <= 3; size++ {
		require.NoError(t, errors.Join(together(t, size, func(team process.Team) {
			depths := sink.NewDepths(order.Identity(n))
			out := distributed.InTurn(team, depths)
			for x := range n {
				out.Step(func() { out.Put(nil, x, 0, []float64{0.125}) })
			}
			distributed.AddUpDepths(team, depths)
			assert.Equal(t, slices.Repeat([]float64{0.125}, n), depths.Values())
		})...))
	}
}

func TestOnlyTheFirstGathers(t *testing.T) {
	require.NoError(t, errors.Join(together(t, 2, func(team process.Team) {
		depths := sink.NewDepths(order.Identity(n))
		depths.Put(nil, team.Self(), 0, []float64{0.5})
		assert.Equal(t, team.Self() == 0, distributed.Gather(team, depths))
		assert.InDelta(t, 0.5, depths.Values()[1], 0)
	})...))
}

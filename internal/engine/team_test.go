package engine_test

import (
	"errors"
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/internal/bench/workload"
	"github.com/fastpald/fastpald/internal/engine"
	"github.com/fastpald/fastpald/internal/engine/distributed"
	"github.com/fastpald/fastpald/internal/engine/plan"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/prepare/order"
	"github.com/fastpald/fastpald/internal/sched"
	"github.com/fastpald/fastpald/internal/sched/process"
	"github.com/fastpald/fastpald/internal/testutil/teamtest"
	"github.com/fastpald/fastpald/pald"
)

// together makes a call on every member of a new team, and returns their errors.
func together(size int, o engine.Options, call func(self int, o engine.Options) error) []error {
	return teamtest.Run(size, func(c process.Comm) error {
		o := o
		o.Comm = c
		return call(c.Rank(), o)
	})
}

func TestTeamsGiveTheTrueResults(t *testing.T) {
	eachKind(t, func(t *testing.T, k workload.Kind, index int) {
		if testing.Short() && index%7 != 0 {
			t.Skip("slow")
		}
		tr := newTruth(k, []int{7, 101, 163, 47, 211}[index%5])
		for i, o := range fastestPaths(plan.Lookup, plan.Pairwise) {
			size := []int{2, 3, 5}[(i+index)%3]
			o = asIfLarge(o, index%2 == 0)
			o.Double = index%4 == 0
			f, err := os.Create(filepath.Join(t.TempDir(), "c"))
			require.NoError(t, err)
			var net engine.Network[pald.Tie]
			depths := make([][]float64, size)
			require.Equal(t, make([]error, size), together(size, o, func(self int, o engine.Options) error {
				_, fileErr := engine.File(t.Context(), tr.src, f, o)
				mine, _, tiesErr := engine.Ties[pald.Tie](t.Context(), tr.src, o)
				if self == 0 {
					net = mine
				}
				var err error
				depths[self], _, err = engine.Depths(t.Context(), tr.src, o)
				return errors.Join(fileErr, tiesErr, err)
			}), tr.label(o))
			tr.checkStored(t, f, o)
			tr.checkNetwork(t, tr.label(o), net, o.Tolerance())
			require.InDeltaSlice(t, tr.depths(), depths[size-1], o.Tolerance(), tr.label(o))
		}
	})
}

func TestAllOfATeamFindTheSameFault(t *testing.T) {
	d := dense(workload.Plane, 400)
	d.Data[300*400+130], d.Data[390*400+5] = float32(math.NaN()), -1
	for _, err := range together(3, paths()[0], func(_ int, o engine.Options) error {
		_, _, err := engine.Depths(t.Context(), d, o)
		return err
	}) {
		assert.Equal(t, &matrix.InvalidError{Cell: matrix.Cell{Row: 300, Col: 130}}, err)
	}
	for _, err := range together(2, paths()[0], func(self int, o engine.Options) error {
		_, _, err := engine.Depths(t.Context(), dense(workload.Plane, 20+self), o)
		return err
	}) {
		assert.ErrorIs(t, err, distributed.ErrDisagree)
	}
}

func TestATeamFindsTheOrderThatOneProcessDoes(t *testing.T) {
	d := dense(workload.Plane, 1100)
	find := func(team process.Team) (found order.Order, err error) {
		err = sched.Run(t.Context(), sched.Config{}, func(p *sched.Pool) { found = order.ByNeighbors(p, d, team, order.ToPanels) })
		return found, err
	}
	want, err := find(process.NewTeam(nil, d.Len()))
	require.NoError(t, err)
	errs := together(3, engine.Options{}, func(self int, o engine.Options) error {
		got, err := find(process.NewTeam(o.Comm, d.Len()))
		assert.True(t, slices.Equal(want.Positions(), got.Positions()), "process %d", self)
		return err
	})
	require.NoError(t, errors.Join(errs...))
}

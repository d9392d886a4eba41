package engine_test

import (
	"errors"
	"math"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/internal/bench/workload"
	"github.com/fastpald/fastpald/internal/engine"
	"github.com/fastpald/fastpald/internal/engine/plan"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/prepare/order"
	"github.com/fastpald/fastpald/internal/sched"
	"github.com/fastpald/fastpald/internal/sched/process"
	"github.com/fastpald/fastpald/pald"
)

// member stands in for an MPI process: a goroutine with a channel to each other one.
type member struct {
	rank  int
	links [][]chan []byte // [from][to]
}

func (m member) Rank() int      { return m.rank }
func (m member) Size() int      { return len(m.links) }
func (m member) Neighbors() int { return len(m.links) }

func (m member) Exchange(send []byte, to int, receive []byte, from int) error {
	m.links[m.rank][to] <- slices.Clone(send)
	return m.receive(receive, from)
}

func (m member) receive(data []byte, from int) error {
	if got := <-m.links[from][m.rank]; copy(data, got) != len(got) || len(got) != len(data) {
		return errors.New("the two ends disagree on a message's length")
	}
	return nil
}

func (m member) Broadcast(data []byte, from int) error {
	if from != m.rank {
		return m.receive(data, from)
	}
	for to, link := range m.links[from] {
		if to != from {
			link <- slices.Clone(data)
		}
	}
	return nil
}

// together makes a call on every member of a new team, and returns their errors.
func together(size int, o engine.Options, call func(rank int, o engine.Options) error) []error {
	links, errs := make([][]chan []byte, size), make([]error, size)
	for from := range links {
		for range size {
			links[from] = append(links[from], make(chan []byte, 64))
		}
	}
	var members sync.WaitGroup
	for rank := range size {
		members.Go(func() {
			o := o
			o.Cluster = member{rank, links}
			errs[rank] = call(rank, o)
		})
	}
	members.Wait()
	return errs
}

func TestTeamsGiveTheTrueResults(t *testing.T) {
	eachKind(t, func(t *testing.T, k workload.Kind, index int) {
		if testing.Short() && index%7 != 0 {
			t.Skip("slow")
		}
		tr := newTruth(k, []int{7, 101, 163, 47, 211}[index%5])
		for i, o := range paths() {
			if o.Algorithm != plan.Pairwise && !o.Algorithm.Ranked() || o.Kernels != paths()[0].Kernels {
				continue
			}
			size := []int{2, 3, 5}[(i+index)%3]
			o = asIfLarge(o, index%2 == 0)
			o.Double = index%4 == 0
			f, err := os.Create(filepath.Join(t.TempDir(), "c"))
			require.NoError(t, err)
			var net engine.Network[pald.Tie]
			depths := make([][]float64, size)
			require.Equal(t, make([]error, size), together(size, o, func(rank int, o engine.Options) error {
				_, fileErr := engine.File(t.Context(), tr.src, f, o)
				mine, _, tiesErr := engine.Ties[pald.Tie](t.Context(), tr.src, o)
				if rank == 0 {
					net = mine
				}
				var err error
				depths[rank], _, err = engine.Depths(t.Context(), tr.src, o)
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
		assert.Equal(t, &engine.InvalidError{Cell: matrix.Cell{Row: 300, Col: 130}}, err)
	}
	for _, err := range together(2, paths()[0], func(rank int, o engine.Options) error {
		_, _, err := engine.Depths(t.Context(), dense(workload.Plane, 20+rank), o)
		return err
	}) {
		assert.ErrorIs(t, err, engine.ErrDisagree)
	}
}

func TestATeamFindsTheOrderThatOneProcessDoes(t *testing.T) {
	d := dense(workload.Plane, 1100)
	find := func(team process.Team) (found order.Order, err error) {
		err = sched.Run(t.Context(), sched.Config{}, func(p *sched.Pool) { found = order.ByNeighbors(p, d, team) })
		return found, err
	}
	want, err := find(process.Team{})
	require.NoError(t, err)
	errs := together(3, engine.Options{}, func(rank int, o engine.Options) error {
		got, err := find(process.Team{Comm: o.Cluster, N: d.Len()})
		assert.True(t, slices.Equal(want.Positions(), got.Positions()), "rank %d", rank)
		return err
	})
	require.NoError(t, errors.Join(errs...))
}

package pald

import (
	"fmt"

	"github.com/fastpald/fastpald/internal/approximate"
)

// Approximate has [StrongTies] and [Clusters] estimate their results, in time and memory that grow about as the number of
// points does. The network then lists only each point's strongest ties, and its [Report] has an [Approximation].
//
// The distances must be symmetric. Those of package distance's OnDemand are searched through their points, and any others are all read.
// The other functions refuse this option, as do checkpoints, [WithCluster] and [WithAlgorithm].
func Approximate() Option { return func(s *settings) { s.Approximate = true } }

// WithListSize sets the neighbours that [Approximate] lists for each point and sample, from 16 to 16,384. The default, 0, is 128 from 65,536
// points on, and up to 256 for fewer. Twice as many about halve the error, for three times the time and twice the memory.
// With as many as there are points the result is exact.
func WithListSize(neighbors int) Option { return func(s *settings) { s.ListSize = neighbors } }

// WithSeed chooses the samples of [Approximate]. One seed gives the same bits on any number of threads.
func WithSeed(seed uint64) Option { return func(s *settings) { s.Seed = seed } }

// Approximation says that a result is an estimate, and how good.
type Approximation struct {
	// Error is the likely root-mean-square error of a listed tie's cohesion, as a share of the threshold. It is an estimate too.
	Error    float64
	ListSize int
	Seed     uint64
}

// String returns one clause, such as "an estimate, with cohesion off by about 1.8% of the threshold".
func (a Approximation) String() string {
	return fmt.Sprintf("an estimate, with cohesion off by about %.2g%% of the threshold", 100*a.Error)
}

func checkListSize(s settings) error {
	switch {
	case !s.Approximate && s.ListSize != 0:
		return fmt.Errorf("pald: %w: a list size is only for an estimate; add Approximate, or leave it out", ErrOption)
	case s.ListSize != 0 && (s.ListSize < approximate.LeastListSize || s.ListSize > approximate.MostListSize):
		return fmt.Errorf("pald: %w: the list size is %d; use %d to %d, or 0 for the default", ErrOption, s.ListSize, approximate.LeastListSize, approximate.MostListSize)
	}
	return nil
}

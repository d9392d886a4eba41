package main

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/fastpald/fastpald/internal/approximate"
	"github.com/fastpald/fastpald/pald"
	"github.com/fastpald/fastpald/pald/input"
)

// estimating are the commands that --approximate serves.
var estimating = []string{"ties", "communities", "clusters", "neighbors", "plot", "report"}

// longRun is the time from which a plan names --approximate.
const longRun = 10 * time.Minute

// approximateFlags ask for an estimate.
type approximateFlags struct {
	approximate bool
	listSize    int
	seed        uint64
}

func (f *approximateFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.BoolVar(&f.approximate, "approximate", false, "estimate the threshold and each point's strongest ties, for inputs too large to be exact")
	flags.IntVar(&f.listSize, "list-size", 0, "with --approximate: the `neighbours` in a point's lists; more are slower and more accurate (default: 128 to 256, by size)")
	flags.Uint64Var(&f.seed, "seed", 0, "another `number` gives other samples for --approximate, and another force layout")
	for _, name := range []string{"approximate", "list-size", "seed"} {
		flags.Lookup(name).Hidden = !slices.Contains(estimating, cmd.Name())
	}
}

// approximateOptions returns the options of an estimate, or none. Its error is one of usage.
func (j *job) approximateOptions() ([]pald.Option, error) {
	f, name, given := &j.compute, j.cmd.Name(), j.cmd.Flags().Changed
	switch {
	case !f.approximate && given("list-size"):
		return nil, errors.New("--list-size is only for an estimate; add --approximate, or leave it out")
	case !f.approximate && given("seed") && name != "plot" && name != "report":
		return nil, errors.New("--seed is only for an estimate, as the exact result draws no samples; add --approximate, or leave it out")
	case !f.approximate:
		return nil, nil
	case !slices.Contains(estimating, name):
		return nil, fmt.Errorf("--approximate does not serve %s, as it estimates only the strongest ties; leave it out, or use ties, communities, clusters, neighbors, plot or report", name)
	case f.listSize != 0 && (f.listSize < approximate.LeastListSize || f.listSize > approximate.MostListSize):
		return nil, fmt.Errorf("--list-size is %d; use %d to %d, or 0 for the default", f.listSize, approximate.LeastListSize, approximate.MostListSize)
	case j.team != nil:
		return nil, errors.New("--approximate runs as one process; start it without mpirun")
	}
	if only := j.exactOnly(); only != "" {
		return nil, fmt.Errorf("%s is only for an exact run; leave out either it or --approximate", only)
	}
	return []pald.Option{pald.Approximate(), pald.WithListSize(f.listSize), pald.WithSeed(f.seed)}, nil
}

// exactOnly returns a flag that was given, and that an estimate cannot follow.
func (j *job) exactOnly() string {
	switch {
	case j.reading.Asymmetric:
		return "--asymmetric"
	case j.compute.checkpoint != "":
		return "--checkpoint"
	case j.compute.algorithm != pald.Auto:
		return "--algorithm"
	case j.compute.precision == pald.Double:
		return "--precision double"
	}
	return ""
}

// checkEstimable refuses an estimate for input that has been read.
func (j *job) checkEstimable() error {
	if j.compute.approximate && j.data.Kind() == input.Graph {
		return fmt.Errorf("%s is a graph, and --approximate needs points or a distance matrix; leave it out, with --largest-component if the graph is too large", nameOf(j.path))
	}
	return nil
}

// couldEstimate reports whether --approximate was left out, and would serve the command and its input.
func (j *job) couldEstimate() bool {
	return !j.compute.approximate && slices.Contains(estimating, j.cmd.Name()) && j.data.Kind() != input.Graph && !j.reading.Asymmetric && !j.needsMatrix
}

// noteEstimate is shown even with --quiet, since a table has no place to say it.
func (j *job) noteEstimate(net *pald.Network) {
	if a := net.Report().Approximation; a != nil {
		say(j.cmd.ErrOrStderr(), "note: this is %v; only each point's strongest ties are listed", a)
	}
}

package main

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/fastpald/fastpald/internal/draw/advice"
	"github.com/fastpald/fastpald/pald"
	"github.com/fastpald/fastpald/pald/output"
)

func newClustersCommand() *cobra.Command {
	var wanted int
	var strength bool
	cmd := &cobra.Command{
		Use:   "clusters INPUT",
		Short: "List each point's cluster: groups that one large community would hide",
		Long: `List each point's cluster, numbered from 1. Clusters divide the network of strong ties where
it narrows, with no parameter to set. They are this program's own, and no part of PaLD's
definition: use them where a few bridges join most points into one community.`,
		Example: `  pald clusters digits.csv
  pald clusters cells.npy --strength -o clusters.csv
  pald clusters words.vec --metric cosine --count 20`,
		Args: needInput,
		PreRunE: func(cmd *cobra.Command, _ []string) error {
			if cmd.Flags().Changed("count") && wanted < 1 {
				return errors.New("--count takes a number from 1; leave it out to let the data decide")
			}
			return nil
		},
	}
	cmd.Flags().IntVar(&wanted, "count", 0, "make exactly this `number` of clusters (default: as many as there are)")
	cmd.Flags().BoolVar(&strength, "strength", false, "add each point's strength of membership: 1 in a cluster's core, 0 for an outlier")
	return tableCommand(cmd, output.KindClusters, ".csv, .tsv, .json or .parquet", func(ctx context.Context, j *job, _ []string, o output.Options) error {
		if wanted > j.data.Len() {
			return tooManyClusters(j, wanted)
		}
		j.after = j.clusterBytes
		net, d, err := j.network(ctx)
		if err != nil {
			return err
		}
		clusters, err := j.clusters(ctx, net, d, wanted)
		if err != nil {
			return err
		}
		var strengths []float64
		if strength {
			strengths = clusters.Strengths()
		}
		o.Approximation = net.Report().Approximation
		return output.Clusters(j.out, clusters.Labels(), strengths, o)
	})
}

func tooManyClusters(j *job, wanted int) error {
	return fmt.Errorf("--count %d is more than the %d points of %s; ask for fewer clusters", wanted, j.data.Len(), nameOf(j.path))
}

// clusters divides a network, and says what it found. wanted is 0 if the data is to decide.
func (j *job) clusters(ctx context.Context, net *pald.Network, d pald.Matrix, wanted int) (*pald.Clustering, error) {
	options := append(slices.Clip(j.options), pald.WithClusterCount(wanted))
	if j.data.Mapped() && j.compute.memory != 0 {
		options = append(options, pald.WithMappedInput(j.data.Bytes(), j.evict), pald.WithMemoryLimit(int64(j.compute.memory)))
	}
	clusters, err := net.Clusters(ctx, d, options...)
	if err != nil {
		return nil, err
	}
	switch sizes := clusters.Sizes(); {
	case len(sizes) == 1 && wanted == 0:
		j.tell("1 cluster: the points have no clear structure")
	case len(sizes) == 1:
		j.tell("1 cluster")
	default:
		j.tell("%d clusters, of %d to %d points", len(sizes), slices.Min(sizes), slices.Max(sizes))
		if !clusters.Clear() {
			say(j.cmd.ErrOrStderr(), "note: %s", advice.Unclear)
		}
	}
	return clusters, nil
}

// suggestClusters ends a summary in which the communities say little.
func (j *job) suggestClusters(net *pald.Network) {
	if size := advice.Giant(net.CommunitySizes()); size != 0 {
		j.tell("one community holds %d of the %d points; 'pald clusters' looks for groups inside it", size, net.Len())
	}
}

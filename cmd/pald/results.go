package main

import (
	"context"
	"errors"

	"github.com/spf13/cobra"

	"github.com/fastpald/fastpald/pald"
	"github.com/fastpald/fastpald/pald/output"
)

// tableWork computes a result, and writes it to j.out. args follow INPUT.
type tableWork func(ctx context.Context, j *job, args []string, o output.Options) error

// tableCommand completes a command whose result package output writes.
func tableCommand(cmd *cobra.Command, kind output.Kind, formats string, work tableWork) *cobra.Command {
	j, format := &job{shared: true}, new(formatFlags)
	j.register(cmd, "write to this `file`: "+formats+" (default: CSV on standard output)")
	format.register(cmd)
	if cmd.Args == nil {
		cmd.Args = needInput
	}
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		o, err := format.options(j.out.path, kind)
		if err != nil {
			return err
		}
		return j.run(cmd, args[0], args[1:], func(ctx context.Context) error {
			o.Names, o.Single, o.Threads = j.data.Names(), j.compute.precision == pald.Single, j.compute.threads
			return work(ctx, j, args[1:], o)
		})
	}
	return cmd
}

func newCommunitiesCommand() *cobra.Command {
	return tableCommand(&cobra.Command{
		Use:   "communities INPUT",
		Short: "List each point's community",
		Long:  "List each point's community: the connected components of the strong ties, numbered from 1.",
		Example: `  pald communities distances.csv
  pald communities penguins.csv --columns 3-6 --scale --drop-missing
  pald communities edges.txt -o communities.json`,
	}, output.KindCommunities, ".csv, .tsv, .json or .parquet", func(ctx context.Context, j *job, _ []string, o output.Options) error {
		net, _, err := j.network(ctx)
		if err != nil {
			return err
		}
		j.suggestClusters(net)
		o.Approximation = net.Report().Approximation
		return output.Communities(j.out, net.Communities(), o)
	})
}

func newTiesCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "ties INPUT",
		Short: "List the strong ties",
		Long:  "List each strong tie once, with its mutual cohesion. The cohesion matrix is never held.",
		Example: `  pald ties distances.npy -o ties.csv
  pald ties points.csv --metric cosine -o network.graphml`,
	}
	clustered := cmd.Flags().Bool("clusters", false, "give each node of a .graphml file its cluster too")
	return tableCommand(cmd, output.KindTies, ".csv, .tsv, .json, .parquet or .graphml", func(ctx context.Context, j *job, _ []string, o output.Options) error {
		if *clustered && o.Format != output.GraphML {
			return errors.New("--clusters needs GraphML, as a table of ties has no place for them; use -o FILE.graphml, or 'pald clusters'")
		}
		net, d, err := j.network(ctx)
		if err != nil {
			return err
		}
		if *clustered {
			clusters, err := j.clusters(ctx, net, d, 0)
			if err != nil {
				return err
			}
			o.Clusters = clusters.Labels()
		} else {
			j.suggestClusters(net)
		}
		o.Approximation = net.Report().Approximation
		return output.Ties(j.out, net.Ties(), net.Communities(), o)
	})
}

func newDepthsCommand() *cobra.Command {
	return tableCommand(&cobra.Command{
		Use:     "depths INPUT",
		Short:   "List each point's local depth",
		Long:    "List each point's local depth, the sum of its row of cohesion. Depths average 1/2.",
		Example: "  pald depths distances.csv\n  gzip -dc points.tsv.gz | pald depths - -o depths.tsv",
	}, output.KindDepths, ".csv, .tsv, .json or .parquet", func(ctx context.Context, j *job, _ []string, o output.Options) error {
		var depths []float64
		var report pald.Report
		if _, err := j.calculate(ctx, pald.DepthsJob, func(d pald.Matrix, options ...pald.Option) (err error) {
			depths, report, err = pald.Depths(ctx, d, options...)
			return err
		}); err != nil {
			return err
		}
		j.tell("%v", report)
		return output.Depths(j.out, depths, o)
	})
}

package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/fastpald/fastpald/pald"
)

// colorFlags say what a picture's colours stand for.
type colorFlags struct{ by string }

func (f *colorFlags) register(cmd *cobra.Command, j *job) {
	f.by = "auto"
	addChoice(cmd, &f.by, "color", "what to colour and arrange by; auto takes clusters if one community holds most of a large input", "auto", "community", "cluster")
	cmd.Flags().StringVar(&j.input.direct.GroupColumn, "color-column", "", "colour by your own labels, in this `column` of a table of points")
	cmd.Flags().StringVar(&j.input.direct.GroupsFile, "color-file", "", "colour by your own labels, in this `file`: one a line, or name,label")
}

func (f *colorFlags) byCluster(net *pald.Network) bool {
	return f.by == "cluster" || f.by == "auto" && giant(net) != 0
}

// clusters returns each point's cluster, or nil if a picture is to show the communities.
func (f *colorFlags) clusters(ctx context.Context, j *job, net *pald.Network, d pald.Matrix) ([]int, error) {
	if !f.byCluster(net) {
		return nil, nil
	}
	clusters, err := j.clusters(ctx, net, d, 0)
	if err != nil {
		return nil, err
	}
	return clusters.Labels(), nil
}

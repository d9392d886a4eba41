package main

import "github.com/spf13/cobra"

// colorFlags say what a picture's colours stand for.
type colorFlags struct{ by string }

func (f *colorFlags) register(cmd *cobra.Command, j *job) {
	f.by = "auto"
	addChoice(cmd, &f.by, "color", "what to colour and arrange by; auto takes clusters if one community holds most of a large input", "auto", "community", "cluster")
	cmd.Flags().StringVar(&j.input.direct.GroupColumn, "color-column", "", "colour by your own labels, in this `column` of a table of points")
	cmd.Flags().StringVar(&j.input.direct.GroupsFile, "color-file", "", "colour by your own labels, in this `file`: one a line, or name,label")
}

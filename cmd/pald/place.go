package main

import (
	"context"
	"errors"
	"os"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/fastpald/fastpald/internal/read/label"
	"github.com/fastpald/fastpald/pald"
	"github.com/fastpald/fastpald/pald/input"
	"github.com/fastpald/fastpald/pald/output"
)

// placing is the job of pald place.
type placing struct {
	job
	format                   formatFlags
	ties, clusters, outliers bool
	count                    int
	labels                   string
	newNames, newSheet       string

	points  *input.NewPoints
	classes []string // the labels, by number
}

func newPlaceCommand() *cobra.Command {
	p := new(placing)
	cmd := &cobra.Command{
		Use:   "place REFERENCE NEW",
		Short: "Say where new points belong, without computing the reference again",
		Long: `Place each new point alone beside a reference. Its depth and its strong ties are those of a full
run on the reference and that point, and its community is the one that it is most tied to.

NEW has the reference's columns or, if the reference is no table of points, a column of distances
for each of its points. With --checkpoint the reference's work is done once, and then read back.`,
		Example: `  pald place patients.csv today.csv --scale --labels diagnosis
  pald place distances.npy new.csv --checkpoint model/
  pald place cells.npy new.npy --clusters --outliers`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 2 {
				return errors.New("place takes two files, REFERENCE and NEW, of which one may be - for standard input")
			}
			return nil
		},
	}
	flags := cmd.Flags()
	flags.BoolVar(&p.ties, "ties", false, "list the strong ties themselves: point,reference,cohesion")
	flags.BoolVar(&p.clusters, "clusters", false, "give the reference's clusters in place of its communities")
	flags.IntVar(&p.count, "count", 0, "with --clusters: make exactly this `number` of them")
	flags.StringVar(&p.labels, "labels", "", "predict a label from those of the reference, in this `file or column`; implies --outliers")
	flags.BoolVar(&p.outliers, "outliers", false, "flag the points that have no strong tie, and give each point an outlier score")
	flags.StringVar(&p.newNames, "new-names", "", "take the new points' names from this `file`, one a line")
	flags.StringVar(&p.newSheet, "new-sheet", "", "read this `sheet` of NEW, or member of it")
	p.register(cmd, "write to this `file`: .csv, .tsv, .json or .parquet (default: CSV on standard output)")
	p.format.register(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		o, err := p.format.options(p.out.path, output.KindTable)
		if err != nil {
			return err
		}
		if err := p.checkFlags(cmd, args); err != nil {
			return err
		}
		return p.run(cmd, args[0], nil, func(ctx context.Context) error { return p.work(ctx, args[1], o) })
	}
	return cmd
}

// checkFlags returns an error of usage.
func (p *placing) checkFlags(cmd *cobra.Command, args []string) error {
	switch {
	case args[0] == "-" && args[1] == "-":
		return errors.New("only one of REFERENCE and NEW can be standard input; give the other as a file")
	case p.input.direct.Asymmetric:
		return errors.New("place needs symmetric distances; use --symmetrize in place of --asymmetric")
	case cmd.Flags().Changed("count") && (p.count < 1 || !p.clusters):
		return errors.New("--count takes a number of clusters from 1, and needs --clusters")
	case p.ties && (p.labels != "" || p.outliers):
		return errors.New("--ties has a row for each tie, and so no place for a point's label or outlier score; ask for those in a run without it")
	}
	p.input.direct.GroupFlag = "--labels"
	if info, err := os.Stat(p.labels); err == nil && !info.IsDir() {
		p.input.direct.GroupsFile = p.labels
	} else {
		p.input.direct.GroupColumn = p.labels
	}
	return errors.Join(p.out.notOver(args[1]), p.out.notOver(p.input.direct.GroupsFile))
}

func (p *placing) work(ctx context.Context, path string, o output.Options) (err error) {
	if p.count > p.data.Len() {
		return tooManyClusters(&p.job, p.count)
	}
	reading := p.reading
	reading.NamesFile, reading.Sheet = p.newNames, p.newSheet
	if p.points, err = openInput(p.cmd, path, reading, p.data.OpenNew, p.data.ReadNew); err != nil {
		return err
	}
	p.tell("%s: %s", nameOf(path), p.points.Summary())
	for _, note := range p.points.Notes() {
		say(p.cmd.ErrOrStderr(), "note: %s: %s", nameOf(path), note)
	}
	options := slices.Clip(p.options)
	if p.labels != "" {
		labels, err := p.numberLabels()
		if err != nil {
			return err
		}
		options = append(options, pald.WithLabels(labels))
	}
	batch := p.reserve(p.points.Len())
	model, err := p.model(ctx, p.count)
	if err != nil {
		return err
	}
	placed, err := p.placeAll(ctx, model, batch, options)
	if err != nil {
		return err
	}
	o.Single, o.Threads = p.compute.precision == pald.Single, p.compute.threads
	header, rows := p.table(model, placed)
	return output.Table(p.out, header, rows, o)
}

// numberLabels numbers the reference's labels in the order of the alphabet, so that the order of its rows decides no draw.
func (p *placing) numberLabels() ([]int, error) {
	groups := p.data.Groups()
	p.classes = slices.DeleteFunc(slices.Compact(slices.Sorted(slices.Values(groups))), func(label string) bool { return label == "" })
	if len(p.classes) == 0 {
		return nil, errors.New("--labels gives no point of the reference a label; fill some in, or name another file or column")
	}
	labels := make([]int, len(groups))
	for x, group := range groups {
		labels[x] = -1
		if group != "" {
			labels[x], _ = slices.BinarySearch(p.classes, group)
		}
	}
	return labels, nil
}

func (p *placing) placeAll(ctx context.Context, model *pald.Model, batch int, options []pald.Option) (placed []pald.Placement, _ error) {
	p.bar.restart()
	defer p.bar.clear()
	total, began := p.points.Len(), time.Now()
	for lo := 0; lo < total; lo += batch {
		rows, err := p.points.Distances(ctx, lo, min(lo+batch, total))
		if err != nil {
			return nil, err
		}
		more, err := model.Place(ctx, rows, append(slices.Clip(options), pald.WithProgress(func(progress pald.Progress) {
			progress.Done = (float64(lo) + progress.Done*float64(len(rows))) / float64(total)
			p.bar.show(progress)
		}))...)
		if err != nil {
			return nil, err
		}
		placed = append(placed, more...)
	}
	alone := 0
	for _, placement := range placed {
		if len(placement.Ties) == 0 {
			alone++
		}
	}
	p.bar.clear()
	p.tell("placed %s in %v; %d without a strong tie", count(total, "point", "points"), time.Since(began).Round(time.Millisecond), alone)
	return placed, nil
}

func (p *placing) table(model *pald.Model, placed []pald.Placement) (header []string, rows [][]any) {
	group, groups := "community", model.Communities()
	if p.clusters {
		group, groups = "cluster", model.Clusters()
	}
	if p.ties {
		header = []string{"point", "reference", "cohesion"}
		if p.clusters {
			header = append(header, group)
		}
		for i, placement := range placed {
			for _, tie := range placement.Ties {
				rows = append(rows, []any{label.Of(p.points.Names(), i), p.name(tie.Point), tie.Cohesion, groups[tie.Point] + 1}[:len(header)])
			}
		}
		return header, rows
	}
	header = []string{"point", "depth", "ties", group}
	if p.labels != "" {
		header = append(header, "label", "score")
	}
	if p.labels != "" || p.outliers {
		header = append(header, "outlier", "outlier_score")
	}
	for i, placement := range placed {
		row := []any{label.Of(p.points.Names(), i), placement.Depth, len(placement.Ties), nil}
		if len(placement.Ties) > 0 && p.clusters {
			row[3] = placement.Cluster + 1
		} else if len(placement.Ties) > 0 {
			row[3] = placement.Community + 1
		}
		if p.labels != "" {
			row = append(row, p.classes[placement.Votes[0].Label], placement.Votes[0].Share)
		}
		rows = append(rows, append(row, len(placement.Ties) == 0, placement.OutlierScore)[:len(header)])
	}
	return header, rows
}

package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/fastpald/fastpald/internal/draw/advice"
	"github.com/fastpald/fastpald/internal/network/strong"
	"github.com/fastpald/fastpald/pald"
	"github.com/fastpald/fastpald/pald/distance"
	"github.com/fastpald/fastpald/pald/picture"
	"github.com/fastpald/fastpald/pald/plot"
)

// layoutFlags are the flags that place a network's points.
type layoutFlags struct{ kind string }

func (f *layoutFlags) register(cmd *cobra.Command) {
	f.kind = "auto"
	addChoice(cmd, &f.kind, "layout", "how to place points; auto uses the input's coordinates if it has two", "auto", "force")
}

// coordinates returns the input's own coordinates and their names, if they are to be the layout. Call it after the
// network is computed: until then it might have to find principal components, which it does under no context.
func (f *layoutFlags) coordinates(j *job) (_ distance.Points, axes [2]string) {
	if f.kind != "auto" || j.data.Dim() != 2 {
		return distance.Points{}, axes
	}
	points, columns := j.data.Coordinates()
	copy(axes[:], columns)
	if j.reading.Metric == distance.Haversine {
		points.Data, axes = advice.Map(points.Data, axes)
	}
	return points, axes
}

type plotFlags struct {
	kind, weak string
	layout     layoutFlags
	color      colorFlags
	plot.Options
}

func newPlotCommand() *cobra.Command {
	j, f := new(job), new(plotFlags)
	cmd := &cobra.Command{
		Use:   "plot INPUT [POINT...]",
		Short: "Draw the community network, or another plot, as SVG, PNG or PDF",
		Long: `Draw one of four plots:

  network   the strong ties, coloured by community, by cluster or by your own labels
  distance  cohesion against distance, with the threshold
  heatmap   the cohesion matrix, ordered by community or by cluster
  words     the strong neighbours of each POINT, beside its nearest points

A network of more points than can be seen is drawn as a sample. --approximate serves network and words.`,
		Example: `  pald plot distances.csv -o network.svg
  pald plot points.csv --layout force --seed 2 --width 10 -o network.png
  pald plot digits.csv --color-column digit -o digits.png
  pald plot cells.npy --approximate -o cells.png
  pald plot distances.csv --type heatmap -o cohesion.pdf
  pald plot words.vec --type words king queen -o words.png`,
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := f.check(cmd, j, args); err != nil {
				return err
			}
			return j.run(cmd, args[0], args[1:], func(ctx context.Context) error { return f.draw(ctx, j, args[1:]) })
		},
	}
	f.register(cmd)
	f.color.register(cmd, j)
	j.register(cmd, "write to this `file`: .svg, .png or .pdf")
	return cmd
}

func (f *plotFlags) register(cmd *cobra.Command) {
	f.kind, f.weak = "network", "auto"
	flags := cmd.Flags()
	addChoice(cmd, &f.kind, "type", "the plot", "network", "distance", "heatmap", "words")
	addChoice(cmd, &f.Format, "format", "the format, if not that of the -o extension", plot.SVG, plot.PNG, plot.PDF)
	flags.StringVar(&f.Title, "title", "", "put this `text` above the plot")
	flags.Float64Var(&f.Width, "width", 7, "the width in `inches`; a wider plot has room for more names")
	flags.IntVar(&f.DPI, "dpi", 200, "the `pixels` to an inch of a PNG")
	flags.BoolVar(&f.NoLabels, "no-labels", false, "leave the names out of a network or a heatmap")
	f.layout.register(cmd)
	addChoice(cmd, &f.weak, "weak-ties", fmt.Sprintf("draw weak ties in grey; auto does for up to %d points", advice.WeakTiesUpTo), "auto", "show", "hide")
	flags.IntVar(&f.MaxTies, "max-ties", 0, "draw at most this `number` of strong ties (default: all up to 12000, else 3 a point)")
	flags.BoolVar(&f.Mutual, "mutual", false, "show mutual cohesion in a distance plot")
}

// check finds the errors of usage, and settles the format.
func (f *plotFlags) check(cmd *cobra.Command, j *job, args []string) (err error) {
	switch {
	case len(args) == 0:
		return needInput(cmd, args)
	case f.kind == "words" && len(args) == 1:
		return errors.New("--type words takes the name of at least one point after INPUT")
	case f.kind != "words" && len(args) > 1:
		return errors.New("plot takes one INPUT; only --type words takes points after it")
	case j.out.isStdout() && (f.Format == "" || f.Format != plot.SVG && terminalWidth(cmd.OutOrStdout()) > 0):
		return errors.New("name the picture with -o FILE.svg, .png or .pdf, or give --format and redirect the output")
	}
	for _, only := range [][2]string{
		{"layout", "network"}, {"weak-ties", "network"}, {"max-ties", "network"}, {"mutual", "distance"},
	} {
		if cmd.Flags().Changed(only[0]) && f.kind != only[1] {
			return fmt.Errorf("--%s is only for --type %s", only[0], only[1])
		}
	}
	if err := f.checkEstimate(cmd, j); err != nil {
		return err
	}
	for _, name := range []string{"color", "color-column", "color-file"} {
		if cmd.Flags().Changed(name) && f.kind == "words" {
			return fmt.Errorf("--%s is not for --type words", name)
		}
	}
	if f.Format == "" {
		if f.Format, err = plot.FormatOf(j.out.path); err != nil {
			return err
		}
	}
	return f.Validate()
}

// checkEstimate refuses what an estimate cannot show, and notes for other refusals whether one could serve.
func (f *plotFlags) checkEstimate(cmd *cobra.Command, j *job) error {
	j.needsMatrix = picture.Request{Kind: f.kind, WeakTies: f.weak}.NeedsCohesion()
	switch estimate := j.compute.approximate; {
	case estimate && f.weak == "show":
		return errors.New("--weak-ties show needs the cohesion matrix, and --approximate estimates only the strongest ties; leave out one of the two")
	case estimate && j.needsMatrix:
		return fmt.Errorf("--type %s shows the cohesion of every pair, and --approximate estimates only the strongest ties; leave it out, or use --type network or words", f.kind)
	case !estimate && f.kind != "network" && cmd.Flags().Changed("seed"):
		return errors.New("--seed is only for --type network, or for --approximate")
	}
	return nil
}

func (f *plotFlags) draw(ctx context.Context, j *job, names []string) error {
	points, err := j.find(names)
	if err != nil {
		return err
	}
	j.after, j.rasters = func(ties int) int64 { return f.bytes(j, ties) }, f.Format == plot.PNG
	subject, err := j.subject(ctx, picture.Request{Kind: f.kind, Color: f.color.by, WeakTies: f.weak})
	if err != nil {
		return err
	}
	o := f.Options
	o.Names, o.Groups, o.Seed = j.data.Names(), j.data.Groups(), j.compute.seed
	o.Coordinates, o.Axes = f.layout.coordinates(j)
	return subject.Plot(ctx, j.out, points, o)
}

// subject computes what a plot or a report shows.
func (j *job) subject(ctx context.Context, r picture.Request) (*picture.Subject, error) {
	r.Points, r.Estimate = j.data.Len(), j.compute.approximate
	return picture.Compute(ctx, pictureSource{j}, r)
}

// pictureSource computes as the other commands do, with their plans and summaries.
type pictureSource struct{ *job }

func (s pictureSource) Network(ctx context.Context) (*pald.Network, pald.Matrix, error) {
	net, d, err := s.network(ctx)
	if err == nil {
		s.held = strong.ResultBytes(net.Len(), len(net.Ties()))
	}
	return net, d, err
}

func (s pictureSource) Depths(ctx context.Context) (depths []float64, err error) {
	_, err = s.calculate(ctx, pald.DepthsJob, func(d pald.Matrix, options ...pald.Option) (err error) {
		depths, _, err = pald.Depths(ctx, d, options...)
		return err
	})
	return depths, err
}

func (s pictureSource) Clusters(ctx context.Context, net *pald.Network, d pald.Matrix) ([]int, bool, error) {
	clusters, err := s.clusters(ctx, net, d, 0)
	if err != nil {
		return nil, false, err
	}
	s.giveBack()
	return clusters.Labels(), clusters.Clear(), nil
}

// Cohesion also finds and describes the network. Result.Network reads the whole matrix under
// no context, so it gets a goroutine that Ctrl-C can leave behind.
func (s pictureSource) Cohesion(ctx context.Context) (*pald.Result, pald.Matrix, error) {
	result, d, err := s.cohesion(ctx)
	if err != nil {
		return nil, nil, err
	}
	s.giveBack()
	found := make(chan *pald.Network, 1)
	go func() { found <- result.Network() }()
	select {
	case net := <-found:
		s.describe(net)
		return result, d, s.makeRoom(net)
	case <-ctx.Done():
		return nil, nil, ctx.Err()
	}
}

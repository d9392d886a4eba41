package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fastpald/fastpald/internal/engine/plan"
	"github.com/fastpald/fastpald/internal/read/table"
	"github.com/fastpald/fastpald/pald"
	"github.com/fastpald/fastpald/pald/input"
)

// job is what every command that reads INPUT has in common.
type job struct {
	input   inputFlags
	compute computeFlags
	out     destination
	quiet   bool
	shared  bool // the command can share its work among the processes of a team

	cmd     *cobra.Command
	team    team // nil for a process by itself
	path    string
	reading input.Options
	data    *input.Data
	options []pald.Option
	bar     *progressBar
	chosen  int  // points, of which the rows are wanted
	prints  bool // the whole matrix, as text
	rasters bool // a PNG
	// needsMatrix says that a picture shows the whole cohesion matrix.
	needsMatrix bool
	// newPoints is the number that will be placed, and held the memory that they, or an earlier result, take beside a run.
	newPoints int
	held      int64
	// after, unless it is nil, is the memory of what is made of a network of so many ties.
	after   func(ties int) int64
	planned plan.Plan // of the last run
	noted   int       // how many of the data's notes are shown
}

func (j *job) register(cmd *cobra.Command, outputUsage string) {
	cmd.Flags().SortFlags = false
	j.out.register(cmd, outputUsage)
	cmd.Flags().BoolVarP(&j.quiet, "quiet", "q", false, "show no progress and no summary, only notes and errors")
	j.input.register(cmd)
	j.compute.register(cmd)
}

// needInput is the Args of a command that takes INPUT alone.
func needInput(cmd *cobra.Command, args []string) error {
	if len(args) != 1 {
		return fmt.Errorf("%s takes one INPUT (a file, or - for standard input), not %d", cmd.Name(), len(args))
	}
	return nil
}

// run reads the input, and calls work, which writes to j.out. Points in keep survive --only.
func (j *job) run(cmd *cobra.Command, path string, keep []string, work func(ctx context.Context) error) error {
	j.cmd, j.path = cmd, path
	if err := j.prepare(keep); err != nil {
		return err
	}
	j.bar = newProgressBar(cmd.ErrOrStderr(), j.quiet)
	defer j.bar.clear()
	defer j.limitGarbage()()
	readAndWork := func() (err error) {
		before, _ := os.Stat(path)
		if j.data, err = openInput(cmd, path, j.reading, input.Open, input.Read); err != nil {
			return err
		}
		defer func() { _ = j.data.Close() }() // it was only read
		j.tell("%s: %s", nameOf(path), j.data.Summary())
		j.showNotes()
		if err = j.checkEstimable(); err != nil {
			return err
		}
		mapped := j.data.Mapped()
		err = work(cmd.Context())
		// Past the end of a mapped file, the rest of its last page reads as zeros, without a fault.
		if after, _ := os.Stat(path); mapped && os.SameFile(before, after) && after.Size() < before.Size() {
			return fmt.Errorf("%s: %w", path, pald.ErrUnreadable)
		}
		return err
	}
	if j.compute.dryRun || !j.first() {
		return failed(readAndWork())
	}
	return failed(j.out.fill(cmd, func() error {
		if namesTerminal(j.out.path) {
			j.out.Writer = &escaper{to: j.out.Writer}
		}
		return readAndWork()
	}))
}

// prepare turns the flags into options. Its error is one of usage.
func (j *job) prepare(keep []string) (err error) {
	if j.reading, err = j.input.options(); err != nil {
		return err
	}
	if j.options, err = j.compute.options(); err != nil {
		return err
	}
	j.team, _ = j.cmd.Context().Value(teamKey{}).(team)
	estimate, err := j.approximateOptions()
	if err != nil {
		return err
	}
	j.options = append(j.options, estimate...)
	if j.team != nil {
		if !j.shared || j.path == "-" || j.compute.checkpoint != "" {
			return errors.New("under mpirun, use cohesion, ties, communities, clusters, depths or neighbors, on a file that all processes can read, and without --checkpoint")
		}
		j.options, j.quiet = append(j.options, pald.WithCluster(j.team)), j.quiet || !j.first()
	}
	j.reading.Threads, j.reading.ISA, j.reading.DeferCheck = j.compute.threads, j.compute.isa, true
	j.limitReading()
	if j.reading.OnlyFile != "" {
		j.reading.Only = keep
	}
	return j.out.notOver(j.path)
}

// first reports whether this process is the one that writes the result.
func (j *job) first() bool { return j.team == nil || j.team.Rank() == 0 }

func nameOf(path string) string {
	if path == "-" {
		return "standard input"
	}
	return path
}

// openInput reads on a goroutine of its own, so that Ctrl-C works while a pipe or a terminal is silent.
func openInput[T any](cmd *cobra.Command, path string, o input.Options,
	open func(context.Context, string, input.Options) (*T, error), read func(context.Context, io.Reader, string, input.Options) (*T, error),
) (*T, error) {
	var data *T
	ctx, done := cmd.Context(), make(chan error, 1)
	go func() {
		var err error
		if path == "-" {
			data, err = read(ctx, cmd.InOrStdin(), nameOf(path), o)
		} else {
			data, err = open(ctx, path, o)
		}
		done <- err
	}()
	select {
	case err := <-done:
		return data, err
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

// calculate calls the library on the distances, and once more if they had to be mended.
// It returns the distances that were used.
func (j *job) calculate(ctx context.Context, task pald.Job, call func(d pald.Matrix, options ...pald.Option) error) (pald.Matrix, error) {
	defer j.showNotes()
	for mended := false; ; mended = true {
		p, d, err := j.planAndMeasure(ctx, task)
		if err != nil {
			return nil, err
		}
		j.planned = p.Plan
		if j.bar != nil {
			p.options = append(p.options, pald.WithProgress(j.bar.show))
		}
		err = j.explainMemory(call(d, p.options...))
		if err == nil && !j.first() {
			return nil, errDone
		} else if err == nil || mended {
			return d, err
		}
		if _, err = j.data.Mend(ctx, err); err != nil {
			return nil, err
		}
	}
}

// network computes the strong ties, and says what it found.
func (j *job) network(ctx context.Context) (net *pald.Network, d pald.Matrix, err error) {
	d, err = j.calculate(ctx, pald.StrongTiesJob, func(d pald.Matrix, options ...pald.Option) (err error) {
		net, err = pald.StrongTies(ctx, d, options...)
		return err
	})
	if err == nil {
		j.describe(net)
		err = j.makeRoom(net)
	}
	return net, d, err
}

func (j *job) describe(net *pald.Network) {
	j.tell("threshold %.12g, %s, %s, %d isolated", net.Threshold(),
		count(len(net.Ties()), "strong tie", "strong ties"), count(len(net.CommunitySizes()), "community", "communities"), len(net.Isolated()))
	j.tell("%v", net.Report())
	j.noteEstimate(net)
}

func count(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return strconv.Itoa(n) + " " + many
}

// tell prints a line of the summary.
func (j *job) tell(format string, args ...any) {
	if !j.quiet {
		say(j.cmd.ErrOrStderr(), format, args...)
	}
}

func (j *job) showNotes() {
	j.bar.clear()
	for notes := j.data.Notes(); j.first() && j.noted < len(notes); j.noted++ {
		say(j.cmd.ErrOrStderr(), "note: %s", notes[j.noted])
	}
}

func (j *job) name(point int) string {
	if names := j.data.Names(); names != nil {
		return names[point]
	}
	return strconv.Itoa(point + 1)
}

// find returns the points that have the given names.
func (j *job) find(names []string) ([]int, error) {
	index := make(map[string]int, j.data.Len())
	for point := range j.data.Len() {
		index[j.name(point)] = point
	}
	points := make([]int, len(names))
	for i, name := range names {
		point, ok := index[table.OneLine(name)]
		if !ok {
			return nil, fmt.Errorf("no point is named %q; %s", name, j.hint(name))
		}
		points[i] = point
	}
	return points, nil
}

func (j *job) hint(name string) string {
	if j.data.Names() == nil {
		return fmt.Sprintf("the points are numbered from 1 to %d", j.data.Len())
	}
	if i := slices.IndexFunc(j.data.Names(), func(s string) bool { return strings.EqualFold(s, name) }); i >= 0 {
		return fmt.Sprintf("did you mean %q?", j.name(i))
	}
	return fmt.Sprintf("use a name as the file has it, such as %q", j.name(j.data.Len()/2))
}

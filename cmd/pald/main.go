// Command pald computes partitioned local depth from a file of distances, points or edges.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"syscall"

	"github.com/spf13/cobra"
)

// The exit codes.
const (
	exitFailure     = 1
	exitUsage       = 2
	exitInterrupted = 130
)

func main() {
	ctx, l := catchSignals(), findLaunch(os.Getenv)
	t, err := joinTeam(l)
	command := func(stdout, stderr io.Writer) int { return run(ctx, os.Args[1:], os.Stdin, stdout, stderr) }
	switch {
	case err != nil:
		l.report(ctx, os.Stderr, err)
		exit(ctx, exitFailure)
	case t == nil:
		exit(ctx, command(standardOutput(), os.Stderr))
	case t.Size() > 1:
		ctx = context.WithValue(ctx, teamKey{}, t)
	}
	exit(ctx, runInTeam(ctx, t, standardOutput(), os.Stderr, command))
}

func run(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	// Messages are for people wherever they go, and results only on a terminal.
	stderr = &escaper{to: stderr}
	if terminalWidth(stdout) > 0 {
		stdout = &escaper{to: stdout}
	}
	root := newRoot()
	root.SetArgs(append([]string{}, args...))
	root.SetIn(stdin)
	root.SetOut(stdout)
	root.SetErr(stderr)
	cmd, err := root.ExecuteContextC(ctx)
	_, ran := errors.AsType[failure](err)
	switch {
	case err == nil || errors.Is(err, errDone) || isClosedPipe(err):
		return 0
	case ctx.Err() != nil:
		say(stderr, "pald: interrupted")
		return exitInterrupted
	case ran:
		say(stderr, "pald: %s", message(err))
		return exitFailure
	}
	say(stderr, "pald: %s\nSee '%s --help'.", message(err), cmd.CommandPath())
	return exitUsage
}

// message returns an error's text. Joined errors have a line each, and often one cause, which is given once.
func message(err error) string {
	var lines []string
	for line := range strings.SplitSeq(strings.TrimSpace(err.Error()), "\n") {
		line = strings.TrimPrefix(line, "pald: ")
		repeats := func(earlier string) bool {
			return earlier == line || strings.HasSuffix(earlier, ": "+line)
		}
		if line == "" || !slices.ContainsFunc(lines, repeats) {
			lines = append(lines, line)
		}
	}
	return strings.Join(lines, "\n")
}

func newRoot() *cobra.Command {
	root := &cobra.Command{
		Use:   "pald",
		Short: "Partitioned local depth: cohesion, strong ties and communities from distances",
		Long: `pald turns pairwise distances into cohesion, strong ties and communities, with no
parameter to tune. INPUT is a distance matrix, a table of points, word vectors, a table of
pairs or a graph, or - for standard input. Results go to standard output or to -o FILE,
and a summary to standard error.`,
		Example: `  pald communities distances.csv
  pald clusters digits.csv
  pald ties points.csv --metric cosine -o ties.graphml
  pald cohesion distances.npy -o cohesion.npy
  pald neighbors words.vec king queen
  pald place reference.csv new.csv --labels species`,
		Version:       version(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.AddCommand(
		newCommunitiesCommand(), newClustersCommand(), newTiesCommand(), newDepthsCommand(), newCohesionCommand(), newNeighborsCommand(),
		newPlaceCommand(),
		newPlotCommand(), newReportCommand(),
		newInfoCommand(), newBenchCommand(),
	)
	return root
}

// failure is an error that is not one of usage. Cobra's own errors are all of usage.
type failure struct{ error }

func (f failure) Unwrap() error { return f.error }

// failed marks err, unless it is nil.
func failed(err error) error {
	if err == nil {
		return nil
	}
	return failure{err}
}

func isClosedPipe(err error) bool {
	const brokenPipe, noData = syscall.Errno(109), syscall.Errno(232) // Windows has these for EPIPE
	return errors.Is(err, syscall.EPIPE) || os.PathSeparator == '\\' && (errors.Is(err, brokenPipe) || errors.Is(err, noData))
}

// say prints a line of a message, about whose loss nothing could be done.
func say(w io.Writer, format string, args ...any) { _, _ = fmt.Fprintf(w, format+"\n", args...) }

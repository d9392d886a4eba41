package main

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fastpald/fastpald/internal/bench/study"
	"github.com/fastpald/fastpald/internal/bench/workload"
	"github.com/fastpald/fastpald/internal/kernel/dispatch"
	"github.com/fastpald/fastpald/internal/sched"
	"github.com/fastpald/fastpald/pald"
	"github.com/fastpald/fastpald/pald/output"
)

type benchFlags struct {
	study.Config
	workload string
	isa      pald.ISA
	csv      bool
	out      destination
}

func newBenchCommand() *cobra.Command {
	f := &benchFlags{workload: workload.Random.Name, isa: pald.AutoISA}
	cmd := &cobra.Command{
		Use:   "bench [STUDY...]",
		Short: "Repeat the performance study of Devarakonda and Ballard on this machine",
		Long: `Repeat the performance study of Devarakonda and Ballard on this machine. The studies are

  headline the default against a blocked pairwise loop, on each kind of input
  ladder   from the naive loop to the default, on one thread
  blocks   block sizes
  strong   more threads on the same input
  weak     more threads with the same n^3 for each
  binding  no binding, threads bound, threads and memory bound
  peak     the share of a core's vector rate that the paper's algorithms reach

and all run if none is named. Each row has the time of each pass, and the speed against the first
row of its group. The naive loops take minutes from about 3,000 points.`,
		Example:   "  pald bench headline -n 4096\n  pald bench strong binding -n 8192 -o scaling.csv",
		ValidArgs: study.Names(),
		Args:      cobra.OnlyValidArgs,
		RunE:      f.run,
	}
	flags := cmd.Flags()
	flags.IntVarP(&f.N, "points", "n", 1024, "the `number` of points")
	flags.IntVar(&f.Threads, "threads", 0, "use up to this `number` of threads (default: all cores)")
	flags.IntVar(&f.Runs, "runs", 3, "take the fastest of this `number` of runs")
	flags.BoolVar(&f.csv, "csv", false, "print CSV, not a table")
	f.out.register(cmd, "write CSV to this `file`")
	var names []string
	for _, k := range workload.Typical() {
		names = append(names, k.Name)
	}
	addChoice(cmd, &f.workload, "workload", "the kind of input", names...)
	addChoice(cmd, &f.isa, "isa", "the instruction set, but for the ladder", pald.ISAs()...)
	return cmd
}

func (f *benchFlags) run(cmd *cobra.Command, studies []string) (err error) {
	if f.N < 2 || f.N > 1<<16 || f.Runs < 1 || f.Threads < 0 {
		return fmt.Errorf("-n must be from 2 to 65536, --runs at least 1 and --threads not negative, not %d, %d and %d", f.N, f.Runs, f.Threads)
	}
	if f.Kernels, err = dispatch.ByName(string(f.isa)); err != nil {
		return failed(fmt.Errorf("%w; 'pald info' lists what can run", err))
	}
	kinds := workload.Typical()
	f.Workload = kinds[slices.IndexFunc(kinds, func(k workload.Kind) bool { return k.Name == f.workload })]
	f.Threads = sched.Limit(f.Threads)
	if len(studies) == 0 {
		studies = study.Names()
	}
	return failed(f.out.fill(cmd, func() error {
		var rows [][]any
		csv := f.csv || !f.out.isStdout()
		for _, name := range studies {
			if err := study.Run(cmd.Context(), name, f.Config, func(r study.Row) error {
				rows = append(rows, benchCells(r))
				if csv {
					return nil
				}
				return printBenchRow(f.out, rows)
			}); err != nil {
				return err
			}
		}
		if !csv {
			return nil
		}
		return output.Table(f.out, benchHeader, rows, output.Options{})
	}))
}

var benchHeader = []string{"study", "variant", "n", "threads", "seconds", "focus", "cohesion", "other", "speedup", "efficiency", "peak"}

func benchCells(r study.Row) []any {
	cells := []any{r.Study, r.Variant, r.N, r.Threads}
	for i, v := range []float64{r.Seconds, r.Focus, r.Cohesion, r.Other, r.Speedup, r.Efficiency, r.Peak} {
		scale := 1e5
		if i >= 4 {
			scale = 100
		}
		cells = append(cells, nil)
		if v != 0 {
			cells[len(cells)-1] = math.Round(v*scale) / scale
		}
	}
	return cells
}

// printBenchRow prints the last row at once, since a study can take long, so its widths are fixed.
func printBenchRow(w io.Writer, rows [][]any) error {
	const layout = "%-8s %-35s %6s %7s %9s %9s %9s %9s %8s %10s %5s"
	header, cells := make([]any, len(benchHeader)), make([]any, len(benchHeader))
	for i, cell := range rows[len(rows)-1] {
		header[i], cells[i] = benchHeader[i], ""
		if cell != nil {
			cells[i] = fmt.Sprint(cell)
		}
		if v, ok := cell.(float64); ok {
			cells[i] = fmt.Sprintf("%.*f", map[bool]int{true: 2, false: 4}[i >= 8], v)
		}
	}
	text := strings.TrimRight(fmt.Sprintf(layout, cells...), " ") + "\n"
	if len(rows) == 1 {
		text = fmt.Sprintf(layout+"\n", header...) + text
	}
	_, err := io.WriteString(w, text)
	return err
}

package main

import (
	"context"
	"errors"

	"github.com/spf13/cobra"

	"github.com/fastpald/fastpald/pald"
	"github.com/fastpald/fastpald/pald/output"
)

func newCohesionCommand() *cobra.Command {
	var rows []string
	cmd := tableCommand(&cobra.Command{
		Use:   "cohesion INPUT",
		Short: "Write the cohesion matrix",
		Long: `Write the cohesion matrix: row x, column z is the cohesion of z to x. A .npy file is
written as it is computed, so the matrix need not fit in memory.`,
		Example: `  pald cohesion distances.npy -o cohesion.npy
  pald cohesion distances.csv --precision double -o cohesion.csv
  pald cohesion distances.csv --row French --row Italian`,
	}, output.KindCohesion, ".csv, .tsv, .json, .parquet or .npy", func(ctx context.Context, j *job, _ []string, o output.Options) error {
		switch {
		case rows == nil && o.Format == output.NPY && !j.out.isStdout() && (j.out.file == nil || !j.out.file.InPlace()):
			return streamMatrix(ctx, j, o)
		case j.team != nil:
			return errors.New("under mpirun, cohesion writes the whole matrix to a .npy file; pass -o FILE.npy")
		case rows != nil:
			return writeRows(ctx, j, rows, o)
		}
		j.prints = o.Format != output.NPY
		result, _, err := j.cohesion(ctx)
		if err != nil {
			return err
		}
		j.tell("threshold %.12g\n%v", result.Threshold(), result.Report())
		return output.Cohesion(j.out, result, o)
	})
	cmd.Flags().StringArrayVar(&rows, "row", nil, "compute only the row of this `point`, which is far quicker; may be repeated")
	return cmd
}

// cohesion computes the whole matrix in memory.
func (j *job) cohesion(ctx context.Context) (result *pald.Result, d pald.Matrix, err error) {
	d, err = j.calculate(ctx, pald.CohesionJob, func(d pald.Matrix, options ...pald.Option) (err error) {
		result, err = pald.Cohesion(ctx, d, options...)
		return err
	})
	return result, d, err
}

// npyBody is a .npy file without its header.
type npyBody struct {
	file  pald.Storage
	start int64
}

func (b npyBody) ReadAt(p []byte, at int64) (int, error)  { return b.file.ReadAt(p, b.start+at) }
func (b npyBody) WriteAt(p []byte, at int64) (int, error) { return b.file.WriteAt(p, b.start+at) }

func streamMatrix(ctx context.Context, j *job, o output.Options) error {
	var summary pald.Summary
	_, err := j.calculate(ctx, pald.WriteCohesionJob, func(d pald.Matrix, options ...pald.Option) error {
		return j.withNPY(o.Single, func(body pald.Storage) (err error) {
			summary, err = pald.WriteCohesion(ctx, body, d, options...)
			return err
		})
	})
	if err == nil {
		j.tell("threshold %.12g\n%v", summary.Threshold, summary.Report)
	}
	return err
}

// withNPY reserves the whole file, so that a full disk shows before the work, and lets every process write its body.
func (j *job) withNPY(single bool, write func(body pald.Storage) error) (err error) {
	n, entryBytes, path := int64(j.data.Len()), int64(8), ""
	if single {
		entryBytes = 4
	}
	header := output.NPYHeader(int(n), int(n), single)
	body := npyBody{j.out.file, int64(len(header))}
	if j.first() {
		if err := j.out.file.Truncate(body.start + n*n*entryBytes); err != nil {
			return err
		}
		if _, err := j.out.file.WriteAt(header, 0); err != nil {
			return err
		}
		path = j.out.file.Temporary()
	}
	if j.team == nil {
		return write(body)
	}
	if path, err = share(j.team, path); err != nil {
		return err
	}
	file, err := j.team.openShared(path)
	if err != nil {
		return err
	}
	// After a failure the others may never get to Close, so this process must not wait there.
	body.file = file
	if err := write(body); err != nil {
		return err
	}
	return file.Close()
}

// someRows is a matrix that need not be square.
type someRows [][]float64

func (r someRows) Dims() (rows, cols int) { return len(r), len(r[0]) }
func (r someRows) At(i, j int) float64    { return r[i][j] }

func writeRows(ctx context.Context, j *job, names []string, o output.Options) error {
	points, err := j.find(names)
	if err != nil {
		return err
	}
	j.chosen = len(points)
	var rows someRows
	var report pald.Report
	if _, err = j.calculate(ctx, pald.CohesionRowsJob, func(d pald.Matrix, options ...pald.Option) (err error) {
		rows, report, err = pald.CohesionRows(ctx, d, points, options...)
		return err
	}); err != nil {
		return err
	}
	j.tell("%v", report)
	o.RowNames = names
	return output.Cohesion(j.out, rows, o)
}

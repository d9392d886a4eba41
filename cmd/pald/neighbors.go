package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/fastpald/fastpald/pald/distance"
	"github.com/fastpald/fastpald/pald/output"
)

// nearestAtLeast is how many nearest points are listed for one with fewer strong ties than that.
const nearestAtLeast = 5

func newNeighborsCommand() *cobra.Command {
	return tableCommand(&cobra.Command{
		Use:   "neighbors INPUT POINT...",
		Short: "List some points' strong ties beside their nearest points",
		Long: `List each point's strong ties in order of mutual cohesion, beside as many of its nearest
points by distance. The number of strong ties follows from the data; no cutoff is set.`,
		Example: `  pald neighbors words.vec king queen
  pald neighbors wiki-news-300d-1M.vec guilt halt --only sonnets.txt`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) < 2 {
				return errors.New("neighbors takes INPUT and the name of at least one point")
			}
			return nil
		},
	}, output.KindTable, ".csv, .tsv, .json or .parquet", listNeighbors)
}

func listNeighbors(ctx context.Context, j *job, names []string, o output.Options) error {
	points, err := j.find(names)
	if err != nil {
		return err
	}
	net, d, err := j.network(ctx)
	if err != nil {
		return err
	}
	var rows [][]any
	for _, x := range points {
		strong := net.Neighbors(x)
		for i, z := range distance.Nearest(d, x, max(len(strong), nearestAtLeast)) {
			row := []any{j.name(x), i + 1, nil, nil, j.name(z), d.At(z, x)}
			if i < len(strong) {
				row[2], row[3] = j.name(strong[i].Point), strong[i].Cohesion
			}
			rows = append(rows, row)
		}
	}
	header := []string{"point", "rank", "neighbor", "cohesion", "nearest", "distance"}
	if j.out.isStdout() && !j.cmd.Flags().Changed("format") && terminalWidth(j.cmd.OutOrStdout()) > 0 {
		return writeAligned(j.out, header, rows)
	}
	o.Approximation = net.Report().Approximation
	return output.Table(j.out, header, rows, o)
}

// writeAligned writes a table for people to read.
func writeAligned(w io.Writer, header []string, rows [][]any) error {
	lines := []string{strings.Join(header, "\t")}
	for _, row := range rows {
		cells := make([]string, len(row))
		for i, cell := range row {
			switch v := cell.(type) {
			case nil:
			case float64:
				cells[i] = strconv.FormatFloat(v, 'g', 4, 64)
			default:
				cells[i] = fmt.Sprint(v)
				if strings.ContainsFunc(cells[i], isControl) {
					cells[i] = strconv.Quote(cells[i])
				}
			}
		}
		lines = append(lines, strings.Join(cells, "\t"))
	}
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	_, err := io.WriteString(table, strings.Join(lines, "\n")+"\n")
	return cmp.Or(err, table.Flush())
}

package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fastpald/fastpald/pald"
	"github.com/fastpald/fastpald/pald/picture"
	"github.com/fastpald/fastpald/pald/report"
)

func newReportCommand() *cobra.Command {
	j, layout, color, title := new(job), new(layoutFlags), new(colorFlags), ""
	cmd := &cobra.Command{
		Use:   "report INPUT",
		Short: "Write one web page to explore the result",
		Long: `Write one HTML page that works offline: a summary, a network to pan, zoom and search,
each point's depth and neighbours, and tables of the communities and clusters.
With --approximate there are no depths. More points than can be seen are drawn as a sample.`,
		Example: `  pald report distances.csv -o report.html
  pald report words.vec --metric cosine --title "Common words" -o words.html`,
		Args: needInput,
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := checkPagePath(j.out.path); err != nil {
				return err
			}
			return j.run(cmd, args[0], nil, func(ctx context.Context) error {
				o := report.Options{Title: title, Command: commandLine(os.Args[1:]), Version: "pald " + pald.Version, Seed: j.compute.seed}
				if title == "" {
					o.Title = filepath.Base(nameOf(args[0]))
				}
				return writeReport(ctx, j, layout, color, o)
			})
		},
	}
	cmd.Flags().StringVar(&title, "title", "", "put this `text` at the top (default: the name of INPUT)")
	layout.register(cmd)
	color.register(cmd, j)
	j.register(cmd, "write to this `file`: .html, or - for standard output")
	return cmd
}

func checkPagePath(path string) error {
	switch extension := strings.ToLower(filepath.Ext(path)); {
	case path == "":
		return errors.New("name the page with -o FILE.html, or -o - for standard output")
	case path != "-" && extension != ".html" && extension != ".htm":
		return fmt.Errorf("a report is a web page, so %q must end in .html", path)
	}
	return nil
}

func writeReport(ctx context.Context, j *job, layout *layoutFlags, color *colorFlags, o report.Options) error {
	j.after = j.pageBytes
	subject, err := j.subject(ctx, picture.Request{Kind: "report", Color: color.by})
	if err != nil {
		return err
	}
	o.Coordinates, _ = layout.coordinates(j)
	o.Names, o.Groups = j.data.Names(), j.data.Groups()
	o.Notes = slices.Concat([]string{j.data.Summary()}, j.data.Notes())
	return subject.Report(ctx, j.out, o)
}

// commandLine returns the arguments as one would type them in a POSIX shell.
func commandLine(args []string) string {
	const plain = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_./,=:+@"
	line := "pald"
	for _, arg := range args {
		if arg == "" || strings.Trim(arg, plain) != "" {
			arg = "'" + strings.ReplaceAll(arg, "'", `'\''`) + "'"
		}
		line += " " + arg
	}
	return line
}

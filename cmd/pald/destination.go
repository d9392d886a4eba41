package main

import (
	"context"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"github.com/fastpald/fastpald/pald/output"
)

// destination is standard output, or a file that appears only when it is complete.
type destination struct {
	path string
	io.Writer
	file *output.File // nil for standard output
}

func (d *destination) register(cmd *cobra.Command, usage string) {
	cmd.Flags().StringVarP(&d.path, "output", "o", "", usage)
}

func (d *destination) isStdout() bool { return d.path == "" || d.path == "-" }

// notOver refuses to replace the input.
func (d *destination) notOver(input string) error {
	in, inErr := os.Stat(input)
	out, outErr := os.Stat(d.path)
	if inErr == nil && outErr == nil && in.Mode().IsRegular() && os.SameFile(in, out) {
		return fmt.Errorf("-o %s would replace the input; choose another name", d.path)
	}
	return nil
}

// fill opens the destination, lets write do its work, and keeps the result only if that succeeds.
func (d *destination) fill(cmd *cobra.Command, write func() error) (err error) {
	if d.isStdout() {
		d.Writer = cancellable{cmd.Context(), cmd.OutOrStdout()}
		return write()
	}
	if d.file, err = output.Create(d.path); err != nil {
		return err
	}
	defer d.file.Abort()
	// A process that waits inside MPI for one that has died never gets as far as the line above.
	defer context.AfterFunc(cmd.Context(), d.file.Abort)()
	d.Writer = cancellable{cmd.Context(), d.file}
	if err := write(); err != nil {
		return err
	}
	if err := cmd.Context().Err(); err != nil {
		return err
	}
	return d.file.Commit()
}

// cancellable is a writer that Ctrl-C stops.
type cancellable struct {
	ctx context.Context
	to  io.Writer
}

func (c cancellable) Write(p []byte) (int, error) {
	if err := c.ctx.Err(); err != nil {
		return 0, err
	}
	return c.to.Write(p)
}

// formatFlags are the flags of a result that is a table.
type formatFlags struct {
	name         string
	keepFormulas bool
}

func (f *formatFlags) register(cmd *cobra.Command) {
	addChoice(cmd, &f.name, "format", "the format, if not that of the -o extension", "csv", "tsv", "json", "parquet", "npy", "graphml")
	cmd.Flags().BoolVar(&f.keepFormulas, "keep-formulas", false, "write names such as =A1 unchanged, though a spreadsheet would run them")
}

// options returns how to write a result to path. Its error is one of usage.
func (f *formatFlags) options(path string, kind output.Kind) (o output.Options, err error) {
	o.KeepFormulas = f.keepFormulas
	if f.name != "" {
		o.Format, err = output.ParseFormat(f.name)
	} else {
		o.Format, err = output.FormatOf(path)
	}
	if err != nil {
		return o, err
	}
	return o, o.Format.Check(kind)
}

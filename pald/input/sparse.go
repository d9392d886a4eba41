package input

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/fastpald/fastpald/internal/matrix/standard"
	"github.com/fastpald/fastpald/internal/read/compressed"
	"github.com/fastpald/fastpald/internal/read/coords"
	"github.com/fastpald/fastpald/internal/read/evidence"
	"github.com/fastpald/fastpald/internal/read/fault"
	"github.com/fastpald/fastpald/internal/read/label"
	"github.com/fastpald/fastpald/internal/read/links"
	"github.com/fastpald/fastpald/internal/read/scipy"
	"github.com/fastpald/fastpald/internal/read/sheet"
	"github.com/fastpald/fastpald/pald"
)

// wantsPoints reports whether the options say that a square sparse table is points.
func (o Options) wantsPoints() bool {
	return o.Kind == Points || o.Kind == "" && o.prefer(Points, Graph, Pairs) == Points
}

func (l *loader) readSciPy(archive *sheet.Archive) error {
	f, format, err := scipy.Read(l.ctx, archive, l.affordTable)
	if err != nil {
		return err
	}
	l.say("SciPy %s", format)
	if f.Height != f.Width || l.options.wantsPoints() {
		return l.takeSparse(f)
	}
	rows, err := f.Compress(l.ctx)
	if err != nil {
		return err
	}
	if err := l.memory.Take(links.LinkBytes * int64(len(rows.Values))); err != nil {
		return err
	}
	return l.takeEntries(evidence.Entries{List: links.FromTable(rows), Valued: true})
}

func (l *loader) affordTable(bytes int64) error {
	if limit := l.options.Memory; limit > 0 && bytes > limit {
		return fault.New(fault.ErrTooLarge, "reading the table needs at least %d MiB, and %d MiB are allowed", (bytes+1<<20-1)>>20, limit>>20).
			Try("raise --memory, or save fewer points or columns")
	}
	return nil
}

// takeSparse is takePoints for a sparse table.
func (l *loader) takeSparse(f compressed.File) error {
	o := l.options
	if err := l.checkSparse(f); err != nil {
		return err
	}
	if o.Transpose {
		f = f.Transposed()
		l.say("transposed")
	}
	rows, err := f.Compress(l.ctx)
	if err != nil {
		return err
	}
	l.sparse = &rows
	width := rows.Dim
	if err := l.selectSparse(); err != nil {
		return err
	}
	l.original = original{layout: coords.Layout{Count: rows.Dim, Places: l.selected, Width: width}, sparse: true}
	repeats, err := rows.TidyInPlace(l.ctx)
	if err != nil {
		return err
	} else if repeats > 0 {
		l.notes.Add("%s listed a cell again; the values of a cell were added up", fault.Count(repeats, "value"))
	}
	l.say("sparse, %s, %s", fault.Count(rows.Dim, "column"), fault.Count(len(rows.Values), "non-zero"))
	if err := l.chooseSparseRows(); err != nil {
		return err
	}
	l.n = rows.Len()
	if o.Scale {
		l.original.scaleSparse = standard.ScaleSparse(rows)
		if _, err := rows.TidyInPlace(l.ctx); err != nil {
			return err
		}
	}
	return l.finishPoints(rows.Dim)
}

// checkSparse refuses the options that a sparse table cannot follow.
func (l *loader) checkSparse(f compressed.File) error {
	o := l.options
	switch {
	case o.Kind != "" && o.Kind != Points:
		return fault.New(fault.ErrFormat, "the table is %d by %d, and so not a graph or a matrix of distances", f.Height, f.Width).Try("pass --kind points")
	case o.NameColumn != "" && o.NameColumn != NoNames:
		return fault.New(pald.ErrOption, "--name-column does not apply to a sparse table, which holds only numbers").Try("give names with --names")
	case o.GroupColumn != "":
		return fault.New(pald.ErrOption, "%s names a column, and a sparse table has none of labels", o.groupFlag()).Try("give a file of labels with %s", cmp.Or(o.GroupFlag, "--color-file"))
	case o.Scale && o.PCA == 0 && standard.NeedsCentring(o.Metric.String()):
		return fault.New(pald.ErrOption, "--scale centres the columns, which for the %v distance would fill in every zero of the sparse table", o.Metric).
			Try("drop --scale, add --pca, or use euclidean, manhattan or chebyshev")
	}
	return l.setKind(Points)
}

// selectSparse applies --columns.
func (l *loader) selectSparse() error {
	if len(l.options.Columns) == 0 {
		return nil
	}
	bytes := 20 * int64(l.sparse.Dim)
	if err := cmp.Or(l.affordTable(bytes), l.memory.Take(bytes)); err != nil {
		return err
	}
	set := coords.Set{Columns: coords.All(l.sparse.Dim)}
	if err := set.Select(l.options.Columns); err != nil {
		return err
	}
	l.sparse.Select(set.Columns)
	l.selected = set.Columns
	return nil
}

// chooseSparseRows names the points, and applies --only and --drop-missing.
func (l *loader) chooseSparseRows() (err error) {
	n := l.sparse.Len()
	if l.names, err = l.rename(nil, n); err != nil {
		return err
	}
	keep := func(rows []int) {
		l.sparse.Keep(rows)
		l.names, l.dropped = label.Pick(l.names, rows), true
	}
	if l.only != nil {
		rows, err := l.chooseOnly(l.names, n, n)
		if err != nil {
			return err
		}
		keep(rows)
	}
	complete, err := l.completeSparseRows()
	if err == nil && len(complete) < l.sparse.Len() {
		keep(complete)
	}
	return err
}

// completeSparseRows returns the rows whose values are all finite. It refuses the others, unless they are to be dropped.
func (l *loader) completeSparseRows() (complete []int, err error) {
	var items []string
	for i := range l.sparse.Len() {
		columns, values := l.sparse.Of(i)
		k := slices.IndexFunc(values, func(v float64) bool { return !(math.Abs(v) <= math.MaxFloat64) })
		if k < 0 {
			complete = append(complete, i)
			continue
		}
		name, column := label.Of(l.names, i), l.columnLabel(int(columns[k]))
		if !l.options.DropMissing {
			cause, state := ErrMissing, "missing"
			if math.IsInf(values[k], 0) {
				cause, state = pald.ErrInfinite, "infinite"
			}
			return nil, fault.New(cause, "%s of point %s is %s", column, fault.Quote(name), state).About(name).
				Try("correct it, or pass --drop-missing to leave such points out")
		}
		if len(items) < fault.Shown {
			items = append(items, fmt.Sprintf("%s (%s)", fault.Quote(name), column))
		}
	}
	if dropped := l.sparse.Len() - len(complete); dropped > 0 {
		l.notes.Add("dropped %s with missing values: %s", fault.Count(dropped, "row"), fault.List(items, dropped))
	}
	return complete, nil
}

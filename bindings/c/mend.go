//go:build unix

package main

// #include "call.h"
import "C"

import (
	"errors"
	"math"
	"strings"

	"github.com/fastpald/fastpald/internal/read/fault"
	"github.com/fastpald/fastpald/internal/read/square"
	"github.com/fastpald/fastpald/pald"
	"github.com/fastpald/fastpald/pald/distance"
)

func (k call) mend() error {
	if m := k.c.matrix; m != nil && (m.layout == C.PALD_POINTS || m.layout == C.PALD_GRAPH) {
		return badArgument("distances from points or from a graph need no mending; pass them as they are")
	}
	rules, err := k.rules()
	if err != nil {
		return err
	}
	given, err := k.matrix(k.c.matrix)
	if err != nil {
		return err
	}
	var notes fault.Notes
	progress := k.reporter("check")
	err = progress.during(func() (err error) {
		if k.c.matrix._type == C.PALD_FLOAT32 {
			notes, err = mend[float32](k, given, rules)
		} else {
			notes, err = mend[float64](k, given, rules)
		}
		return err
	})
	if err != nil {
		return err
	}
	if k.c.mending != nil {
		lines := ""
		for _, note := range notes {
			lines += strings.TrimPrefix(note, "--") + "\n" // the fields have the names of the command's flags
		}
		putText(k.c.mending.notes[:], lines)
	}
	progress.update(1)
	return k.ctx.Err()
}

func (k call) rules() (rules square.Rules, _ error) {
	if digits := int(k.c.options.digits); digits > 0 {
		rules.Round = func(v float64) float64 { return distance.Round(v, digits) }
	}
	asked := k.c.mending
	if asked == nil {
		return rules, nil
	}
	rules.Similarity, rules.MissingIsInf = asked.similarity != 0, asked.missing_is_infinite != 0
	if asked.symmetrize != nil {
		how := C.GoString(asked.symmetrize)
		rules.Combine = map[string]func(a, b float64) float64{"mean": square.Mean, "min": math.Min, "max": math.Max}[how]
		if rules.Combine == nil {
			return rules, badArgument("mending.symmetrize is %q; use mean, min or max", how)
		}
	}
	return rules, nil
}

func mend[T pald.Float](k call, given input, rules square.Rules) (notes fault.Notes, _ error) {
	n, _ := given.Dims()
	out, err := output[T](k.c.out, "mended", n*n, given.extent)
	if err != nil {
		return nil, err
	}
	m := square.New(out, n)
	m.Lines = make([]int, n)
	for i := 0; i < n && k.ctx.Err() == nil; i++ {
		m.Lines[i] = i + 1
		for j := range n {
			out[i*n+j] = T(given.At(i, j))
		}
	}
	m.Columns = m.Lines
	err = m.CheckAndMend(k.ctx, rules, &notes)
	if errors.Is(err, pald.ErrAsymmetric) && k.c.options.require_symmetry == 0 {
		// What was mended before the refusal stays so.
		rules.Asymmetric, rules.Similarity = true, false
		err = m.CheckAndMend(k.ctx, rules, &notes)
	}
	if refusal, ok := errors.AsType[*fault.Error](err); ok {
		return nil, aboutEntry(given, refusal)
	}
	return notes, err
}

// aboutEntry turns what the command would say of a file, with its flags, into what package pald says of a matrix.
func aboutEntry(given input, refusal *fault.Error) error {
	row, col, cause := refusal.Line-1, refusal.Column-1, refusal.Err
	switch {
	case row < 0 || col < 0:
		return &failure{C.PALD_BAD_INPUT, refusal.Detail}
	case errors.Is(cause, pald.ErrAsymmetric):
		return &pald.AsymmetryError{Row: row, Col: col}
	case errors.Is(cause, fault.ErrMissing):
		cause = pald.ErrNaN
	case errors.Is(cause, fault.ErrSimilarity):
		cause = pald.ErrDiagonal
	}
	return &pald.CellError{Row: row, Col: col, Value: given.At(row, col), Err: cause}
}

package engine

import (
	"fmt"
	"hash/crc32"
	"io"

	"github.com/fastpald/fastpald/internal/engine/checkpoint"
	"github.com/fastpald/fastpald/internal/engine/plan"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/sink"
)

// The keys here are part of the checkpoint format. Each names all that its step's bits depend on,
// so a run with other settings shares the steps that it can, and computes the rest.

func (r *run) openCheckpoint() {
	r.store = checkpoint.Open(r.pool, r.options.CheckpointDir, checkpoint.FingerprintOf(r.pool, r.Src))
}

func (r *run) orderKey() uint32 {
	return crc32.ChecksumIEEE(matrix.Reinterpret[byte](r.Order.Positions()))
}

// focusSteps has count fill the focus sizes, some rows at a time if they are to be kept or shared.
func (r *run) focusSteps(count func(lo, hi int)) {
	switch {
	case !r.alone():
		r.dealFocus(count)
	case r.store == nil:
		count(0, r.n)
	default:
		for lo, step := 0, plan.CheckpointRows(r.n); lo < r.n; lo += step {
			hi := min(r.n, lo+step)
			rows := r.sizes.Bytes(lo, hi)
			r.store.Do(checkpoint.Step{
				Key:     fmt.Sprintf("focus-%08x-%d-%d-%d", r.orderKey(), len(rows), lo, hi),
				Compute: func() { count(lo, hi) },
				Save:    func(w io.Writer) error { _, err := w.Write(rows); return err },
				Load:    func(from io.Reader) error { _, err := io.ReadFull(from, rows); return err },
				Lasting: true,
			})
		}
		r.store.Flush()
	}
}

var jobKeys = map[plan.Job]string{plan.Matrix: "matrix", plan.File: "file", plan.Ties: "ties", plan.Depths: "depths"}

// stepped returns out, with its steps kept or dealt if the run calls for that. method names
// the pass, and step is how it is cut.
func (r *run) stepped(out sink.Keeper, method string, step int) sink.Sink {
	switch {
	case r.store != nil:
		precision := map[bool]string{false: "single", true: "double"}[r.plan.Double]
		key := fmt.Sprintf("%s-%s-%s-%08x-%d", jobKeys[r.plan.Job], method, precision, r.orderKey(), step)
		return sink.Kept(out, r.store, key)
	case !r.alone() && !r.striped():
		return &dealt{Sink: out, team: r.team}
	}
	return out
}

// method names the cohesion pass. Only the triplet algorithm's bits depend on its block.
func (r *run) method() string {
	name := fmt.Sprintf("%s.%s", r.plan.Algorithm, r.Kernels.Name)
	if r.plan.Algorithm == plan.Triplet {
		return fmt.Sprintf("%s.%d", name, r.plan.TripletBlock(r.plan.CohesionBlock))
	}
	return name
}

//go:build unix

package main

// #include "call.h"
import "C"

import (
	"bytes"
	"fmt"
	"io"
	"strings"
	"unsafe"

	"github.com/fastpald/fastpald/internal/draw/advice"
	"github.com/fastpald/fastpald/internal/sink/whole"
	"github.com/fastpald/fastpald/pald/distance"
	"github.com/fastpald/fastpald/pald/picture"
	"github.com/fastpald/fastpald/pald/plot"
	"github.com/fastpald/fastpald/pald/report"
)

func (k call) request() picture.Request {
	p := k.c.picture
	r := picture.Request{Kind: C.GoString(p.kind), Color: C.GoString(p.color), WeakTies: C.GoString(p.weak_ties), Estimate: k.c.options.approximate != 0}
	if p.clusters != nil && (r.Color == "" || r.Color == "auto") {
		r.Color = "cluster"
	}
	return r
}

func (k call) drawsFromTies() bool {
	return k.c.picture == nil || k.c.picture.cohesion == nil && !k.request().NeedsCohesion()
}

func (k call) draw() error {
	p := k.c.picture
	if p == nil || p.path == nil && p.allocate == nil {
		return badArgument("picture is NULL, or has nowhere to go; start from PALD_PICTURE_INIT, and set its path or allocate")
	}
	o, err := k.plotOptions()
	if err != nil {
		return err
	}
	if p.path == nil {
		return k.drawToMemory(o)
	}
	// Before the work, so that a wrong path shows at once.
	file, err := whole.Create(C.GoString(p.path))
	if err != nil {
		return &failure{C.PALD_BAD_FILE, err.Error()}
	}
	defer file.Abort()
	if err := k.drawTo(file, o); err != nil {
		return err
	}
	return file.Commit()
}

func (k call) drawToMemory(o plot.Options) error {
	var drawn bytes.Buffer
	if err := k.drawTo(&drawn, o); err != nil {
		return err
	}
	p, size := k.c.picture, drawn.Len()
	if p.bytes = C.call_allocate(p.allocate, p.user, C.size_t(size)); p.bytes == nil {
		return &failure{C.PALD_NO_MEMORY, fmt.Sprintf("picture.allocate refused %d bytes; give it more room, or set a path", size)}
	}
	p.byte_count = C.size_t(copy(unsafe.Slice((*byte)(p.bytes), size), drawn.Bytes()))
	return nil
}

// plotOptions returns and checks what does not depend on the points.
func (k call) plotOptions() (o plot.Options, err error) {
	p, r := k.c.picture, k.request()
	if err := r.Validate(); err != nil {
		return o, err
	}
	if layout := C.GoString(p.layout); layout != "" && layout != "auto" && layout != "force" {
		return o, badArgument("picture.layout is %q; use auto or force", layout)
	}
	o = plot.Options{
		Format: plot.Format(C.GoString(p.format)), Title: C.GoString(p.title), Width: float64(p.width), DPI: int(p.dpi),
		NoLabels: p.no_labels != 0, Seed: uint64(k.c.options.seed), Axes: [2]string{C.GoString(p.x_axis), C.GoString(p.y_axis)},
		MaxTies: int(p.max_ties), Mutual: p.mutual != 0,
	}
	if r.Kind == "report" {
		return o, nil
	}
	if o.Format == "" && p.path != nil {
		if o.Format, err = plot.FormatOf(C.GoString(p.path)); err != nil {
			return o, err
		}
	}
	return o, o.Validate()
}

func (k call) drawTo(w io.Writer, o plot.Options) error {
	p, r := k.c.picture, k.request()
	from, err := k.source(r)
	if err != nil {
		return err
	}
	r.Points, o.Names, o.Groups = from.n, texts(p.names, from.n), texts(p.groups, from.n)
	if err = k.layOut(&o, from); err != nil {
		return err
	}
	var points []int
	if r.Kind == "words" {
		if points, err = k.indexes(p.points, "picture.points", p.point_count, from.n); err != nil {
			return err
		}
	}
	subject, err := picture.Compute(k.ctx, from, r)
	if err != nil {
		return err
	}
	progress := k.reporter("draw")
	err = progress.during(func() error {
		if r.Kind != "report" {
			return subject.Plot(k.ctx, w, points, o)
		}
		return subject.Report(k.ctx, w, report.Options{
			Names: o.Names, Title: o.Title, Groups: o.Groups, Seed: o.Seed, Coordinates: o.Coordinates,
			Notes:   strings.FieldsFunc(C.GoString(p.notes), func(c rune) bool { return c == '\n' }),
			Command: C.GoString(p.command), Version: "libpald " + C.PALD_VERSION,
		})
	})
	if err != nil {
		return err
	}
	progress.update(1)
	return k.ctx.Err()
}

// layOut gives o the coordinates that are to be the layout, if there are any.
func (k call) layOut(o *plot.Options, from source) (err error) {
	switch p := k.c.picture; {
	case C.GoString(p.layout) == "force":
	case p.coordinates != nil:
		o.Coordinates = distance.Points{N: from.n, Dim: 2}
		o.Coordinates.Data, err = buffer[float64](unsafe.Pointer(p.coordinates), "picture.coordinates", 2*int64(from.n))
	default:
		o.Coordinates = from.distances.plane
		if from.distances.isMap {
			o.Coordinates.Data, o.Axes = advice.Map(o.Coordinates.Data, o.Axes)
		}
	}
	return err
}

// texts copies n strings, or returns nil for NULL.
func texts(given **C.char, n int) (copied []string) {
	if given == nil {
		return nil
	}
	for _, text := range unsafe.Slice(given, n) {
		copied = append(copied, strings.ToValidUTF8(C.GoString(text), "\uFFFD"))
	}
	return copied
}

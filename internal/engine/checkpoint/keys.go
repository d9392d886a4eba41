package checkpoint

import (
	"fmt"
	"hash/crc32"
	"os"
	"strconv"
	"strings"

	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/pass"
	"github.com/fastpald/fastpald/internal/prepare/order"
)

// The keys are part of the format. Each names all that its step's bits depend on, so a run with
// other settings shares the steps that it can, and computes the rest.

// OrderKey stands for an order of the points.
func OrderKey(o order.Order) string {
	return fmt.Sprintf("%08x", crc32.ChecksumIEEE(matrix.Reinterpret[byte](o.Positions())))
}

// FocusKey names the focus sizes of some rows, which take so many bytes.
func FocusKey(order string, bytes, lo, hi int) string {
	return fmt.Sprintf("focus-%s-%d-%d-%d", order, bytes, lo, hi)
}

// Series is the steps of one pass over C.
type Series struct {
	Job string
	// Method is a name and, each after a dot, an instruction set and a variant, if its bits depend on them.
	Method           string
	Precision, Order string
	Step             int
}

var jobKeys = map[pass.Job]string{pass.Matrix: "matrix", pass.File: "file", pass.Ties: "ties", pass.Depths: "depths"}

// SeriesOf returns the series of a method on a problem.
func SeriesOf(p pass.Problem, method, order string, step int) Series {
	s := Series{Job: jobKeys[p.Job], Method: method, Precision: "single", Order: order, Step: step}
	if p.Double {
		s.Precision = "double"
	}
	return s
}

// Key is how the key of each of its steps begins.
func (s Series) Key() string {
	return fmt.Sprintf("%s-%s-%s-%s-%d", s.Job, s.Method, s.Precision, s.Order, s.Step)
}

// Like reports whether two series give the same entries in the same order, perhaps in other steps.
func (s Series) Like(t Series) bool {
	return s.Job == t.Job && s.Precision == t.Precision && s.Order == t.Order
}

// Contents is what the names in a folder say.
type Contents struct {
	Orders map[string]bool // of its focus sizes
	Steps  map[Series]int  // how many each series has
}

// List reads the names in a folder, which need not exist.
func List(dir string) Contents {
	c := Contents{map[string]bool{}, map[Series]int{}}
	entries, _ := os.ReadDir(dir) // Open reports what is wrong with it
	for _, entry := range entries {
		key, isStep := strings.CutSuffix(entry.Name(), ".step")
		switch part := strings.Split(key, "-"); {
		case isStep && len(part) == 5 && part[0] == "focus":
			c.Orders[part[1]] = true
		case isStep && len(part) == 7:
			if step, err := strconv.Atoi(part[4]); err == nil && step > 0 && step%pass.StepUnit == 0 {
				c.Steps[Series{part[0], part[1], part[2], part[3], step}]++
			}
		}
	}
	return c
}

package plan

import (
	"iter"

	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/pass"
)

// route is one way to run a request.
type route struct {
	Request
	algorithm          Algorithm
	reorder, onDemand  bool
	scanRows, readRows int
	slower             bool // than the first
}

// reorderFrom is the size from which the skipped work pays for the reordering.
const reorderFrom = 256

// routes yields the ways to run a request, from the fastest to the leanest.
func routes(r Request) iter.Seq[route] {
	return func(yield func(route) bool) {
		algorithms := candidates(r.Algorithm, r.Problem)
		for i, a := range algorithms {
			for route, more := first(r, a, i > 0), true; more; route, more = route.leaner() {
				if route.keepsTo(r.Begun, i == len(algorithms)-1) && !yield(route.windowed()) {
					return
				}
			}
		}
	}
}

// keepsTo reports whether the route can use the steps of a checkpoint. Of the last algorithm, some route must run.
func (r route) keepsTo(b Begun, last bool) bool {
	if b.Unordered && r.reorder && (!last || r.Elem == matrix.Byte) {
		return false
	}
	_, continues := r.algorithm.Continues[b.Key]
	return last || b.Key == "" || b.Key == r.algorithm.Key || continues
}

// first returns an algorithm's fastest route. If it stands in for a better one, it is lean from the start.
func first(request Request, a Algorithm, standsIn bool) route {
	r := route{Request: request, algorithm: a, slower: standsIn}
	r.Ranked = a.Focus.Ranked()
	r.reorder = r.Ranked && r.Job != pass.Sizes && r.N >= reorderFrom
	r.Step = a.Cohesion.Step(r.Problem)
	if r.Checkpoint {
		r.Step = pass.CheckpointRows(r.N)
	}
	if standsIn {
		r.Lean, r.onDemand = 1, r.Host.OnDemand != 0
	}
	return r
}

// leaner takes the cheapest step that saves memory, if one is left.
func (r route) leaner() (route, bool) {
	r.slower = true
	switch smaller, can := r.algorithm.Cohesion.Leaner(r.Problem); {
	case r.Host.OnDemand != 0 && !r.onDemand:
		r.onDemand = true
	case can:
		r.Problem = smaller
	case r.reorder && r.Elem == matrix.Byte:
		r.reorder = false // the hop counts then need no copy
	case r.Job == pass.Ties && (r.Elem == matrix.Byte || r.Asymmetric) && !r.FewTies:
		r.FewTies = true // a guess is no reason to refuse
	default:
		return r, false
	}
	return r, true
}

// fits reports whether the run stays within both limits. The system can
// take the pages of a mapped file back, so those count only against the limit that was given.
func (r route) fits() bool {
	return (r.Memory == 0 || r.bytes() <= r.limit()) && (r.Available == 0 || r.unmapped().bytes() <= r.available())
}

func (r route) unmapped() route {
	r.MappedBytes = 0
	return r
}

// windowed reads a mapped input a part at a time, if that is needed to stay within the limit.
// Among several processes the limit is what the passes take, so that each one's share falls as they grow in number.
// Bringing pages back takes time, so there it must save a third.
func (r route) windowed() route {
	if r.MappedBytes == 0 || r.Condensed || !r.algorithm.Focus.Windows() {
		return r
	}
	limit := r.limit()
	if own := r.unmapped().bytes(); r.Processes > 1 && r.Ranked && own < r.bytes()/3*2 {
		limit = lower(limit, own)
	}
	if limit == 0 || r.bytes() <= limit {
		return r
	}
	if !r.Ranked { // its passes read by short walks, and set the peak
		r.scanRows = 1
		limit = min(limit, r.bytes())
	}
	r.scanRows, r.readRows = r.rowsWithin(limit-int64(r.common())), r.rowsWithin(limit-int64(r.common()+r.rankBytes()))
	return r
}

// rowsWithin returns the rows of a mapped input that may be resident in so many bytes.
func (r route) rowsWithin(bytes int64) int {
	return max(pass.StepUnit, int((bytes-int64(r.strayBytes()))*9/10/r.rowBytes())/pass.StepUnit*pass.StepUnit)
}

package plan

import (
	"github.com/fastpald/fastpald/internal/approximate"
)

// Approximate is the name of a plan that estimates. It is no algorithm, and is never chosen for the caller.
const Approximate Name = "approximate"

// estimates reports whether the request is for an estimate. Lists that hold every point give the exact result, as the exact routes do sooner.
func (r Request) estimates() bool { return r.Approximate && r.N > r.ListSize }

// estimate returns the plan of an estimate, which has only one route.
func estimate(request Request) (Plan, error) {
	r, method := route{Request: request, onDemand: request.Host.OnDemand != 0}, approximate.Method{}
	own := max(int64(method.Bytes(r.Problem)), r.afterBytes(r.N*approximate.Listed(r.ListSize)))
	if room := r.limit() - own; r.Memory != 0 && !r.Condensed && r.MappedBytes > room {
		r.scanRows = r.rowsWithin(room)
	}
	p := Plan{
		Problem: r.Problem, Algorithm: Algorithm{Name: Approximate}, OnDemand: r.onDemand, ScanRows: r.scanRows, ReadRows: r.scanRows,
		Bytes: own + int64(r.resident(r.scanRows)), HostBytes: r.hostBytes(), Limited: r.Memory != 0, Seconds: method.Seconds(r.Problem),
	}
	if r.Memory != 0 && p.Bytes > r.limit() || r.Available != 0 && own > r.available() {
		return Plan{}, &ShortError{r.Job, p.Bytes + p.HostBytes + r.Host.Margin, lower(r.Memory, r.Available)}
	}
	if r.Coordinates == 0 {
		p.Seconds[StageCheck] = r.Sweeps(0.3)
	}
	for stage := range p.Seconds {
		p.Seconds[stage] /= float64(r.Threads)
	}
	return p, nil
}

package plan

import (
	"fmt"

	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/numa"
)

// Usable returns how much of the memory that the system has available a run may count on, or
// 0 if that is unknown. A tenth is left for the error of the estimate, and for everything else.
func Usable() int64 {
	if bytes, known := numa.Available(); known {
		return max(bytes/10*9, 1)
	}
	return 0
}

// ShortError says that no route fits.
type ShortError struct {
	Job         Job
	Need, Limit int64
}

func (e *ShortError) Error() string { return fmt.Sprint("needs ", e.Need, " bytes of ", e.Limit) }

// fit makes the route leaner, a step at a time and the cheapest step first, until it fits.
// It returns the least memory that it saw.
func (p *Plan) fit() (least int64, ok bool) {
	least = 1 << 62
	for {
		p.window()
		if least = min(least, p.Bytes()); p.fits() {
			return least, true
		}
		switch {
		case p.Step > stepUnit && (p.Algorithm == Tiled || p.Job == File && !p.LongRows() || p.Job == Ties && p.Algorithm == Pairwise):
			p.Step = roundUp(p.Step/2, stepUnit)
		case p.Algorithm == Lookup && p.LookupRows > 16:
			p.LookupRows /= 2
		case p.Reorder && p.Elem == matrix.Byte:
			p.Reorder = false // the hop counts then need no copy
		case p.Job == Ties && (p.Elem == matrix.Byte || p.Asymmetric) && !p.FewTies:
			p.FewTies = true // a guess is no reason to refuse
		default:
			return least, false
		}
		p.Lean = true
	}
}

// fits reports whether the run stays within both limits. The system can
// take the pages of a mapped file back, so those count only against the limit that was given.
func (p Plan) fits() bool {
	own := p
	own.MappedBytes = 0
	return (p.Memory == 0 || p.Bytes() <= p.Memory) && (p.Available == 0 || own.Bytes() <= p.Available)
}

// Limit returns the lower of the limits, or 0 if there is none.
func (p Plan) Limit() int64 {
	if p.Memory == 0 || p.Available != 0 && p.Available < p.Memory {
		return p.Available
	}
	return p.Memory
}

// window reads a mapped input a part at a time, if that is needed to stay within the limit.
// In a cluster the limit is what the passes take, so that each process's share falls as it grows.
// Bringing pages back takes time, so there it must save a third.
func (p *Plan) window() {
	p.ScanRows, p.ReadRows = 0, 0
	if p.MappedBytes == 0 || p.Condensed || p.Algorithm != Pairwise && !p.Algorithm.Ranked() {
		return
	}
	limit := p.Memory
	if p.Processes > 1 && p.Algorithm.Ranked() {
		own := *p
		if own.MappedBytes = 0; (limit == 0 || own.Bytes() < limit) && own.Bytes() < p.Bytes()/3*2 {
			limit = own.Bytes()
		}
	}
	if limit == 0 || p.Bytes() <= limit {
		return
	}
	if p.Algorithm == Pairwise { // whose passes read by short walks, and set the peak
		p.ScanRows = 1
		limit = min(limit, p.Bytes())
	}
	rows := func(taken int) int {
		return max(stepUnit, int((limit-int64(taken+p.strayBytes()))*9/10/p.rowBytes())/stepUnit*stepUnit)
	}
	p.ScanRows, p.ReadRows = rows(p.common()), rows(p.common()+p.rankBytes())
}

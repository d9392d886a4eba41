package distance

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/fastpald/fastpald/internal/kernel"
	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/matrix/rounding"
	"github.com/fastpald/fastpald/internal/matrix/triangle"
	"github.com/fastpald/fastpald/internal/sched/fanout"
)

// earthRadius is the mean radius of the WGS 84 ellipsoid, in kilometres.
const earthRadius = 6371.0088

// sphere is places on the Earth. Angles are counted in their unit, so equal differences give equal bits, across the 180th meridian too.
type sphere struct {
	latitudes, longitudes []float64
	cosines               []float64 // of the latitudes
	turn                  float64   // 360 degrees
	digits                int
}

func newSphere(ctx context.Context, p Points, o Options) (*sphere, error) {
	if p.N > 0 && p.Dim != 2 {
		return nil, errNotPlaces(p.Dim)
	}
	for k, v := range p.Data {
		if limit := [2]float64{90, 360}[k%2]; !(math.Abs(v) <= limit) {
			cause := ErrNotDegrees
			if !finite(v) {
				cause = ErrNotFinite
			}
			return nil, &PointError{Point: k / 2, Coordinate: k % 2, Other: -1, Value: v, Err: cause}
		}
	}
	angles := slices.Concat(p.Data, []float64{90})
	count := (&form{kind: haversine, digits: o.Digits}).chooseUnit(ctx, angles, 1, 360)
	count(angles)
	right := angles[len(p.Data)]

	s := &sphere{latitudes: make([]float64, p.N), longitudes: make([]float64, p.N), cosines: make([]float64, p.N), turn: 4 * right, digits: o.Digits}
	for i := range p.N {
		s.latitudes[i] = angles[2*i]
		s.cosines[i] = s.sine(right - math.Abs(s.latitudes[i]))
		// Each place gets one longitude, so that its duplicates are found.
		if east := math.Remainder(angles[2*i+1], s.turn); east == -2*right {
			s.longitudes[i] = 2 * right
		} else if east != 0 {
			s.longitudes[i] = east
		}
		if s.cosines[i] == 0 {
			s.longitudes[i] = 0
		}
	}
	return s, ctx.Err()
}

func errNotPlaces(dim int) error {
	return fmt.Errorf("distance: %w: haversine takes 2 coordinates, latitude and then longitude, not %d; choose those two, or another metric", ErrShape, dim)
}

// sine takes an angle of at most a quarter of a turn, either way.
func (s *sphere) sine(angle float64) float64 { return oddSeries(sineTerms, angle*(2*math.Pi/s.turn)) }

func (s *sphere) at(i, j int) float64 {
	var one [1]float64
	s.fillRow(i, j, one[:])
	return one[0]
}

// fillRow takes 2 R asin(sqrt(sin^2(north/2) + cos(a) cos(b) sin^2(east/2))) for places at latitudes a and b that lie north and east apart.
func (s *sphere) fillRow(i, j int, dst []float64) {
	half := math.Pi / s.turn
	for k := range dst {
		east := math.Abs(s.longitudes[i] - s.longitudes[j+k])
		across := oddSeries(sineTerms, min(east, s.turn-east)*half)
		up := oddSeries(sineTerms, (s.latitudes[i]-s.latitudes[j+k])*half)
		dst[k] = float64(up*up) + float64(s.cosines[i]*s.cosines[j+k]*(across*across))
	}
	for k, h := range dst {
		dst[k] = 2 * earthRadius * arcsine(math.Sqrt(min(h, 1)))
	}
	rounding.Slice(dst, s.digits)
}

func (s *sphere) store(ctx context.Context, t triangle.Matrix, threads int) error {
	return fanout.Run(ctx, threads, len(s.cosines), func() func(int) error {
		return func(i int) error {
			s.fillRow(i, i+1, t.Row(i))
			return nil
		}
	})
}

// points are unit vectors, since the arc rises with the chord.
func (s *sphere) points() *matrix.Points {
	identity := func() [][]byte {
		return [][]byte{fmt.Append(nil, "haversine", s.turn, s.digits), matrix.Reinterpret[byte](s.latitudes), matrix.Reinterpret[byte](s.longitudes)}
	}
	return &matrix.Points{Dim: 3, Folds: true, Op: kernel.DistanceSquares, Identity: identity, Row: func(i int, dst []float64) {
		east := math.Abs(s.longitudes[i])
		dst[0] = s.cosines[i] * s.sine(s.turn/4-east)
		dst[1] = s.cosines[i] * math.Copysign(s.sine(min(east, s.turn/2-east)), s.longitudes[i])
		dst[2] = s.sine(s.latitudes[i])
	}}
}

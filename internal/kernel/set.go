package kernel

// Set is all that the passes know of a CPU: its kernels, their block sizes and their speed.
type Set struct {
	Name string
	Tuning

	Distance [DistanceOps]Distances

	Scan32     Scans[float32]
	Scan64     Scans[float64]
	SparseScan func(*SparseScan)
	Below      func(*Below)
	BallSum    func(*BallSum)
	Beside     func(*Beside)

	PlaceFoci    func(*PlaceFoci)
	PlaceSupport func(*PlaceSupport)

	F32 Paper[float32]
	F64 Paper[float64]

	Move8  Movers[uint8]
	Move16 Movers[uint16]
	Move32 Movers[uint32]
	Range  func(Range) Bounds
	Slice  func(Slice)

	Invert    func(Invert)
	Total     func(Total)
	Heaviest  func(*Heaviest)
	Quantize  func(Quantize)
	Deviation func(*Deviation)
	Scale     func(Scale)

	// These two are for panels of Focus.Panel points,
	FocusOutside func(*Outside)
	Count        func(*Count)
	// and these three for those of Cohesion.Panel.
	CohesionOutside func(*Outside)
	SumTable        func(SumTable)
	Sums            func(*Sums)

	AtMost    func(AtMost)
	ListedSum func(*ListedSum)
	MarkedSum func(*MarkedSum) // nil where a list of points is always the quicker

	// These are nil without assembly.
	Prefixes func(*Prefixes)
	Sort     func(Sort)
	Spin     func(*Spin)
}

// Tuning is the block sizes of a set of kernels, and what was measured of it.
type Tuning struct {
	// L2 is the bytes of second-level cache that a core has.
	L2 int
	// Focus and Cohesion are for the two passes over balls.
	Focus, Cohesion Blocking
	// TripletUpTo is the size up to which the triplet algorithm is the quickest. Ranking the rows
	// pays for itself from RankedFrom points on, or from RankedTiesFrom if no cohesion pass follows.
	// A checkpoint holds the steps of the algorithm that these chose, so they stay as they are.
	TripletUpTo, RankedFrom, RankedTiesFrom int
	Cost                                    Cost
}

// Blocking is how a pass over balls cuts up its work.
type Blocking struct {
	// Panel is the third points that are taken at a time: 256 or 512.
	Panel int
	// Rows by Cols pairs have their sets in the second-level cache at a time. Both are multiples of Edge.
	Rows, Cols int
	// Window is the columns that go through the panels together, a multiple of Edge.
	Window int
	// DigitX and DigitZ are the widest digit of a rank on either side: 5 or 6.
	DigitX, DigitZ int
}

// FitFocus is Fit for the focus pass. Half a megabyte holds too few sets to pay for tables of two
// digits, and on Zen 3 it proves quicker to let them spill into the third level than to take a third digit.
func (b Blocking) FitFocus(l2 int) Blocking {
	if 512<<10 <= l2 && l2 < 1<<20 {
		return Blocking{Panel: b.Panel, Rows: 256, Cols: 128, Window: 256, DigitX: 6, DigitZ: 6}
	}
	return b.Fit(l2)
}

// Fit returns a blocking that was chosen for half a megabyte to one of second-level cache, for so many bytes of it.
// A table of six-bit digits is worth building only for about 100 look-ups.
func (b Blocking) Fit(l2 int) Blocking {
	switch {
	case l2 >= 2<<20:
		b.Cols *= 2
	case l2 < 512<<10:
		b.Rows, b.Cols = max(b.Rows/2/Edge, 1)*Edge, b.Cols/2
	}
	if b.Cols < 96 {
		b.DigitX = 5
	}
	if b.Rows < 96 {
		b.DigitZ = 5
	}
	return b
}

// Cost is the time of one server core, in single precision, where no bound helps.
type Cost struct {
	// These are picoseconds for each n^3.
	PairFocus, PairCohesion, TripletFocus, TripletCohesion, Count, Sums float64
	// Sweep is nanoseconds for each n^2, to rank the rows. The other steps of that order are reckoned from it.
	Sweep float64
	// Scan is picoseconds for a coordinate of a query and a candidate, and Beside for a pair of entries of a list.
	Scan, Beside float64
}

// Spin does nothing but issue vector instructions, to measure a core's peak rate.
type Spin struct {
	Rounds int
	Lanes  int // set to the 32-bit lane operations in a round
}

// Paper is the kernels of the pairwise and triplet algorithms, for one type of lane.
type Paper[T Float] struct {
	PairFocus              func(*PairFocus[T])
	PairFocusAsymmetric    func(*PairFocus[T])
	PairCohesion           func(*PairCohesion[T])
	PairCohesionAsymmetric func(*PairCohesion[T])
	TripletFocus           func(*TripletFocus[T])
	TripletCohesion        func(*TripletCohesion[T])
	Drain                  func(*Drain[T])
}

// PaperOf returns s.F32 or s.F64.
func PaperOf[T Float](s *Set) *Paper[T] {
	if p, ok := any(&s.F32).(*Paper[T]); ok {
		return p
	}
	return any(&s.F64).(*Paper[T])
}

// Go returns the pure-Go kernels, for a core with so many bytes of second-level cache.
func Go(l2 int) Set {
	s := Set{
		Name: "go",
		Tuning: Tuning{
			L2:          l2,
			Focus:       Blocking{Panel: 256, Rows: 128, Cols: 128, Window: 256, DigitX: 6, DigitZ: 6}.FitFocus(l2),
			Cohesion:    Blocking{Panel: 256, Rows: 32, Cols: 512, Window: 2048, DigitX: 6, DigitZ: 5}.Fit(l2),
			TripletUpTo: 32, RankedFrom: 33, RankedTiesFrom: 33,
			Cost: Cost{PairFocus: 900, PairCohesion: 1700, TripletFocus: 600, TripletCohesion: 1200, Count: 27, Sums: 120, Sweep: 20, Scan: 300, Beside: 1200},
		},
		Scan32:          scansGo[float32](),
		Scan64:          scansGo[float64](),
		SparseScan:      SparseScanGo,
		Below:           BelowGo,
		Beside:          BesideGo,
		BallSum:         BallSumGo,
		PlaceFoci:       PlaceFociGo,
		PlaceSupport:    PlaceSupportGo,
		F32:             paperGo[float32](),
		F64:             paperGo[float64](),
		Move8:           moversGo[uint8](),
		Move16:          moversGo[uint16](),
		Move32:          moversGo[uint32](),
		Range:           RangeGo,
		Slice:           SliceGo,
		Invert:          InvertGo,
		Total:           TotalGo,
		Heaviest:        HeaviestGo,
		Quantize:        QuantizeGo,
		Deviation:       DeviationGo,
		Scale:           ScaleGo,
		FocusOutside:    OutsideGo[[4]uint64],
		Count:           CountGo[[4]uint64],
		CohesionOutside: OutsideGo[[4]uint64],
		SumTable:        SumTableGo,
		Sums:            SumsGo[[4]uint64],
		AtMost:          AtMostGo,
		ListedSum:       ListedSumGo,
	}
	for op := range DistanceOps {
		s.Distance[op] = Distances{
			Tile: func(a *DistanceArgs) { DistanceTile(op, DistanceRows, a) },
			Row:  func(a *DistanceArgs) { DistanceTile(op, 1, a) },
		}
	}
	return s
}

func moversGo[C Code]() Movers[C] { return Movers[C]{WidenGo[C], TurnGo[C], RadiiGo[C]} }

func paperGo[T Float]() Paper[T] {
	return Paper[T]{
		PairFocus:              PairFocusGo[T],
		PairFocusAsymmetric:    PairFocusGo[T],
		PairCohesion:           PairCohesionGo[T],
		PairCohesionAsymmetric: PairCohesionGo[T],
		TripletFocus:           TripletFocusGo[T],
		TripletCohesion:        TripletCohesionGo[T],
		Drain:                  DrainGo[T],
	}
}

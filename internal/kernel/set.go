package kernel

// Set is the kernels of one instruction set. The passes know no instruction set but through it.
type Set struct {
	Name string
	F32  Paper[float32]
	F64  Paper[float64]

	Move8  Movers[uint8]
	Move16 Movers[uint16]
	Move32 Movers[uint32]
	Range  func(Range) Bounds
	Slice  func(Slice)

	Invert   func(Invert)
	Total    func(Total)
	Quantize func(Quantize)
	Scale    func(Scale)

	BallTable func(*BallTable)
	BallRadii func(*BallRadii)
	Balls     func(*Balls)

	AtMost func(AtMost)

	Exceeds    func(*Exceeds)
	TileSum    func(*TileSum)
	TileStrict func(*Tile)
	TileTied   func(*Tile)

	// These are nil except for AVX-512.
	LookupTable func(*LookupTable)
	Lookup      func(*Lookup)
	LookupFlush func(*LookupFlush)
	MarkedSum   func(*MarkedSum)

	BallSums func(*BallSums) // nil except for AVX2, where it stands in for Lookup

	// These are nil without assembly.
	Prefixes func(*Prefixes)
	Sort     func(Sort)
	Spin     func(*Spin)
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

// Go returns the pure-Go kernels.
func Go() Set {
	return Set{
		Name:       "go",
		F32:        paperGo[float32](),
		F64:        paperGo[float64](),
		Move8:      Movers[uint8]{WidenGo[uint8], TurnGo[uint8]},
		Move16:     Movers[uint16]{WidenGo[uint16], TurnGo[uint16]},
		Move32:     Movers[uint32]{WidenGo[uint32], TurnGo[uint32]},
		Range:      RangeGo,
		Slice:      SliceGo,
		Invert:     InvertGo,
		Total:      TotalGo,
		Quantize:   QuantizeGo,
		Scale:      ScaleGo,
		BallTable:  BallTableGo,
		BallRadii:  BallRadiiGo,
		Balls:      BallsGo,
		AtMost:     AtMostGo,
		Exceeds:    ExceedsGo,
		TileSum:    TileSumGo,
		TileStrict: TileStrictGo,
		TileTied:   TileTiedGo,
	}
}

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

package kernel

// Set is the kernels of one instruction set. The passes know no instruction set but through it.
type Set struct {
	Name string
	F32  Paper[float32]
	F64  Paper[float64]

	BallTable func(*BallTable)
	Balls     func(*Balls)

	Exceeds    func(*Exceeds)
	TileSum    func(*TileSum)
	TileStrict func(*Tile)
	TileTied   func(*Tile)

	Spin func(*Spin) // nil without assembly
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
		BallTable:  BallTableGo,
		Balls:      BallsGo,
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

package pald

// Tie is a strong tie between points A < B.
type Tie struct {
	A, B int
	// Cohesion is mutual: the smaller of C[A, B] and C[B, A].
	Cohesion float64
}

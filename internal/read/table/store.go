package table

import "github.com/fastpald/fastpald/internal/read/memory"

// Store keeps rows in large blocks. Memory then follows what has been read, whatever a
// header claims, and nothing is copied to grow.
type Store struct {
	// Copied says that the numbers will be copied into one array, which must have room too.
	Copied bool

	tally memory.Tally
	block []float64
	total int
}

// NewStore returns a Store that charges a budget.
func NewStore(b *memory.Budget) *Store { return &Store{tally: b.Tally()} }

// Keep copies a row. If it is at least a quarter of room long it gets that capacity, so that
// most rows of a triangle can be completed in place. It also charges what the caller keeps
// with the row: its slice, its line, and some words of so many letters in all.
func (s *Store) Keep(row []float64, room, words, letters int) ([]float64, error) {
	const maxBlock, rowBytes, wordBytes = 1 << 18, 32, 20
	spare := memory.NameBytes + wordBytes*min(words, 1+words/2)
	if s.Copied {
		spare = max(spare, 8*(len(row)-words))
	}
	if err := s.tally.Add(8*len(row)+rowBytes+wordBytes*words+letters, spare); err != nil {
		return nil, err
	}
	if room < len(row) || room > 4*len(row) {
		room = len(row)
	}
	if room > len(s.block) {
		size := room * max(1, min(s.total, maxBlock)/room)
		if err := s.tally.Take(memory.Sizeof[float64](size)); err != nil {
			return nil, err
		}
		s.block = make([]float64, size)
	}
	kept := s.block[:len(row):room]
	s.block, s.total = s.block[room:], s.total+room
	copy(kept, row)
	return kept, nil
}

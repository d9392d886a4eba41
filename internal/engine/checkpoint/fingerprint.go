package checkpoint

import (
	"crypto/sha256"
	"hash/crc32"
	"slices"

	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/online"
	"github.com/fastpald/fastpald/internal/sched"
)

// FingerprintOf reads every entry. Each row gets two CRCs, which CPUs compute at the speed of
// memory, and the fingerprint is the SHA-256 of those.
func FingerprintOf(p *sched.Pool, src matrix.Source) Fingerprint { return ofRows(p, src, false) }

// KeyOf identifies an input with the least work: by its points if they can say what they are, and by its upper triangle if that is all of it.
// So one input may have several keys.
func KeyOf(p *sched.Pool, src matrix.Source, points *matrix.Points) online.Key {
	if points != nil && points.Identity != nil {
		return ofParts(points.Identity())
	}
	return ofRows(p, src, src.Mirrored())
}

func sumsOf(data []byte) [2]uint32 {
	return [2]uint32{crc32.Checksum(data, castagnoli), crc32.ChecksumIEEE(data)}
}

func ofParts(parts [][]byte) Fingerprint {
	var sums [][2]uint32
	for _, part := range parts {
		for piece := range slices.Chunk(part, 32<<10) {
			sums = append(sums, sumsOf(piece))
		}
	}
	return sha256.Sum256(matrix.Reinterpret[byte](sums))
}

func ofRows(p *sched.Pool, src matrix.Source, upper bool) Fingerprint {
	if src.Elem() == matrix.Float64 {
		return fingerprint[float64](p, src, upper)
	}
	return fingerprint[float32](p, src, upper)
}

func fingerprint[T matrix.Float](p *sched.Pool, src matrix.Source, upper bool) Fingerprint {
	sums, buffer := make([][2]uint32, src.Len()), sched.Buffers[T](p, src.Len())
	for first, end := range matrix.Windows(src, 16) {
		p.Ranges(end-first, 16, func(w *sched.Worker, lo, hi int) {
			for i := first + lo; i < first+hi; i++ {
				from := 0
				if upper {
					from = i + 1
				}
				if from < len(sums) {
					sums[i] = sumsOf(matrix.Reinterpret[byte](matrix.Row(src, i, from, buffer(w)[from:])))
				}
				w.Advance(0)
			}
		})
	}
	return sha256.Sum256(matrix.Reinterpret[byte](sums))
}

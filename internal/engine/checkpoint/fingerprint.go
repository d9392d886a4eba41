package checkpoint

import (
	"crypto/sha256"
	"hash/crc32"

	"github.com/fastpald/fastpald/internal/matrix"
	"github.com/fastpald/fastpald/internal/sched"
)

// FingerprintOf reads every entry. Each row gets two CRCs, which CPUs compute at the speed of
// memory, and the fingerprint is the SHA-256 of those.
func FingerprintOf(p *sched.Pool, src matrix.Source) Fingerprint {
	if src.Elem() == matrix.Float64 {
		return fingerprint[float64](p, src)
	}
	return fingerprint[float32](p, src)
}

func fingerprint[T matrix.Float](p *sched.Pool, src matrix.Source) Fingerprint {
	sums, buffer := make([][2]uint32, src.Len()), sched.Buffers[T](p, src.Len())
	for first, end := range matrix.Windows(src, 16) {
		p.Ranges(end-first, 16, func(w *sched.Worker, lo, hi int) {
			for i := first + lo; i < first+hi; i++ {
				row := matrix.Reinterpret[byte](matrix.Row(src, i, 0, buffer(w)))
				sums[i] = [2]uint32{crc32.Checksum(row, castagnoli), crc32.ChecksumIEEE(row)}
				w.Advance(0)
			}
		})
	}
	return sha256.Sum256(matrix.Reinterpret[byte](sums))
}

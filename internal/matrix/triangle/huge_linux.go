package triangle

import "golang.org/x/sys/unix"

// adviseHuge asks for huge pages under a large matrix. Filling it in small pages costs as much in
// faults as the distances do in arithmetic. Go starts an object of this size on a page boundary.
func adviseHuge(memory []byte) {
	if len(memory) >= 8<<20 {
		_ = unix.Madvise(memory, unix.MADV_HUGEPAGE) // only advice
	}
}

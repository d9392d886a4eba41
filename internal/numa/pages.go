package numa

// Unplaced stands for the node of a page that has none: one that was never
// written to, or is swapped out. Some kernels also say it of a page that
// automatic NUMA balancing has hidden until its next use.
const Unplaced = -1

// NodesOf returns the node of each page that b overlaps, in pages of
// [os.Getpagesize] bytes. It neither touches nor moves them. It fails off
// Linux, on kernels without NUMA, and in sandboxes that forbid the question.
func NodesOf(b []byte) ([]int, error) {
	if len(b) == 0 {
		return nil, nil
	}
	return nodesOf(b)
}

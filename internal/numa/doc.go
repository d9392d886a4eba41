// Package numa describes the machine's sockets, nodes and cores, maps working
// memory whose pages land on a chosen node, and says how much memory is left.
//
// Placement is a matter of speed and never of correctness, so a system that
// refuses it, or knows nothing of nodes, still gets usable memory.
package numa

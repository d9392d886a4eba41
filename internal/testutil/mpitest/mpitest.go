// Package mpitest starts MPI jobs for tests.
package mpitest

import (
	"os"
	"strconv"
)

// Arguments returns those of Open MPI's mpirun for a job that stays on this machine: its
// processes talk through shared memory, and to the launcher over loopback.
func Arguments(ranks int, command ...string) []string {
	args := []string{
		"-np", strconv.Itoa(ranks), "--host", "localhost", "--oversubscribe", "--timeout", "120",
		"--mca", "pml", "ob1", "--mca", "btl", "self,vader", "--mca", "oob_tcp_if_include", "lo", "--mca", "plm", "isolated",
	}
	if os.Geteuid() == 0 {
		args = append(args, "--allow-run-as-root")
	}
	return append(args, command...)
}

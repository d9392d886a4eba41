// Package mpitest starts MPI jobs for tests.
package mpitest

import (
	"cmp"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"sync"
)

// Launcher returns the program that starts jobs: PALD_TEST_MPIRUN, or mpirun.
func Launcher() string { return cmp.Or(os.Getenv("PALD_TEST_MPIRUN"), "mpirun") }

// IsMPICH reports whether the launcher is MPICH's Hydra, and not Open MPI's.
var IsMPICH = sync.OnceValue(func() bool {
	version, _ := exec.Command(Launcher(), "--version").Output() //nolint:noctx // it ends at once
	return strings.Contains(string(version), "HYDRA")
})

// Arguments returns the launcher's for a job that stays on this machine: its processes talk
// through shared memory, and to the launcher over loopback. The command may begin with more options.
func Arguments(ranks int, command ...string) []string {
	args := []string{"-np", strconv.Itoa(ranks)}
	if IsMPICH() {
		local := []string{"-launcher", "fork", "-hosts", "localhost", "-iface", "lo", "-genv", "UCX_TLS", "self,sm", "-genv", "FI_PROVIDER", "shm"}
		return slices.Concat(local, args, command)
	}
	args = append(args, "--host", "localhost", "--oversubscribe", "--timeout", "120",
		"--mca", "pml", "ob1", "--mca", "btl", "self,vader", "--mca", "oob_tcp_if_include", "lo", "--mca", "plm", "isolated")
	if os.Geteuid() == 0 {
		args = append(args, "--allow-run-as-root")
	}
	return append(args, command...)
}

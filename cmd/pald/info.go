package main

import (
	"fmt"
	"math"
	"os"
	"runtime"
	"runtime/debug"
	"strings"

	"github.com/klauspost/cpuid/v2"
	"github.com/spf13/cobra"

	"github.com/fastpald/fastpald/internal/numa"
	"github.com/fastpald/fastpald/pald"
)

// version returns the release, and the commit if the go command recorded one.
func version() string {
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, setting := range info.Settings {
			if setting.Key == "vcs.revision" {
				return fmt.Sprintf("%s (commit %.12s)", pald.Version, setting.Value)
			}
		}
	}
	return pald.Version
}

func newInfoCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "info",
		Short:   "Show the version, the CPU, and which instruction sets can run",
		Example: "  pald info",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			rows := [][]any{
				{"go", fmt.Sprintf("%s %s/%s", runtime.Version(), runtime.GOOS, runtime.GOARCH)},
				{"cpu", describeCPU()},
				{"threads", describeThreads()},
			}
			if bytes, ok := numa.Available(); ok {
				rows = append(rows, []any{"memory", formatBytes(bytes, math.Floor) + " available"})
			}
			rows = append(append(rows, describePaths()...), []any{"mpi", mpiState})
			return failed(writeAligned(cmd.OutOrStdout(), []string{"version", version()}, rows))
		},
	}
}

func describeCPU() string {
	name := strings.TrimSpace(cpuid.CPU.BrandName)
	if name == "" {
		name = "unknown"
	}
	if cache := cpuid.CPU.Cache; cache.L1D > 0 && cache.L2 > 0 {
		name += fmt.Sprintf(", L1 %d KiB, L2 %d KiB", cache.L1D>>10, cache.L2>>10)
	}
	return name
}

func describeThreads() string {
	text := fmt.Sprint(runtime.GOMAXPROCS(0), " usable")
	if topology, err := numa.System(); err == nil {
		cores, sockets := map[int]bool{}, map[int]bool{}
		for _, cpu := range topology.CPUs {
			cores[cpu.Core], sockets[cpu.Socket] = true, true
		}
		text += fmt.Sprintf("; %s, %s, %s", count(len(cores), "core", "cores"), count(len(sockets), "socket", "sockets"),
			count(len(topology.Nodes), "NUMA node", "NUMA nodes"))
	}
	return text
}

func describePaths() (rows [][]any) {
	chosen := pald.ISA(os.Getenv("PALD_ISA"))
	for _, isa := range pald.ISAs()[1:] {
		state := "available"
		if err := isa.Check(); err != nil {
			state = strings.TrimPrefix(err.Error(), pald.ErrUnavailable.Error()+": ")
		} else if chosen == isa || chosen == "" || chosen == pald.AutoISA {
			chosen, state = isa, "available, and the default"
		}
		rows = append(rows, []any{"isa " + string(isa), state})
	}
	return rows
}

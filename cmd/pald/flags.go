package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fastpald/fastpald/pald"
)

// choice is a flag that takes one of a few words.
type choice[T ~string] struct {
	value   *T
	allowed []T
}

func (c choice[T]) String() string { return string(*c.value) }
func (c choice[T]) Type() string   { return "name" }

func (c choice[T]) Set(value string) error {
	if !slices.Contains(c.allowed, T(value)) {
		return fmt.Errorf("use one of %s", strings.Join(c.words(), ", "))
	}
	*c.value = T(value)
	return nil
}

func (c choice[T]) words() (words []string) {
	for _, v := range c.allowed {
		words = append(words, string(v))
	}
	return words
}

// addChoice adds a flag whose default is what value holds now.
func addChoice[T ~string](cmd *cobra.Command, value *T, name, usage string, allowed ...T) {
	c := choice[T]{value, allowed}
	cmd.Flags().Var(c, name, usage+": "+strings.Join(c.words(), ", "))
	// This fails only for a flag that is unknown or already has a function.
	_ = cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(c.words(), cobra.ShellCompDirectiveNoFileComp))
}

// computeFlags are the flags that say how to compute. None changes the strong ties.
type computeFlags struct {
	algorithm                          pald.Algorithm
	isa                                pald.ISA
	precision                          pald.Precision
	pin                                string
	threads, focusBlock, cohesionBlock int
	memory                             byteSize
	checkpoint                         string
	dryRun                             bool
	approximateFlags
}

var pinnings = map[string]pald.Pinning{"true": pald.Spread, "spread": pald.Spread, "packed": pald.Packed, "false": pald.Unpinned}

func (f *computeFlags) register(cmd *cobra.Command) {
	f.algorithm, f.isa, f.precision, f.pin = pald.Auto, pald.AutoISA, pald.Single, "spread"
	addChoice(cmd, &f.algorithm, "algorithm", "the algorithm", pald.Algorithms()...)
	addChoice(cmd, &f.isa, "isa", "the instruction set", pald.ISAs()...)
	addChoice(cmd, &f.precision, "precision", "the precision of cohesion", pald.Single, pald.Double)
	addChoice(cmd, &f.pin, "pin", "bind threads to cores", "spread", "packed", "true", "false")
	flags := cmd.Flags()
	flags.Lookup("pin").NoOptDefVal = "true"
	flags.IntVar(&f.threads, "threads", 0, "use this `number` of threads (default: all cores)")
	flags.Var(&f.memory, "memory", "use at most this much memory, such as 8G (default: what is available)")
	flags.BoolVar(&f.dryRun, "dry-run", false, "print the plan, with its memory and time, and stop")
	flags.StringVar(&f.checkpoint, "checkpoint", "", "keep finished steps in this `folder`, and go on from those that it has")
	f.approximateFlags.register(cmd)
	flags.IntVar(&f.focusBlock, "focus-block", 0, "`points` in a block of the focus pass (default: by cache size)")
	flags.IntVar(&f.cohesionBlock, "cohesion-block", 0, "`points` in a block of the cohesion pass (default: by cache size)")
}

// options returns what the flags say. Its error is one of usage.
func (f *computeFlags) options() ([]pald.Option, error) {
	for name, value := range map[string]int{"threads": f.threads, "focus-block": f.focusBlock, "cohesion-block": f.cohesionBlock} {
		if value < 0 {
			return nil, fmt.Errorf("--%s is %d; use a positive number, or 0 for the default", name, value)
		}
	}
	return []pald.Option{
		pald.WithAlgorithm(f.algorithm), pald.WithISA(f.isa), pald.WithPrecision(f.precision), pald.WithThreads(f.threads),
		pald.WithPinning(pinnings[f.pin]), pald.WithBlockSizes(f.focusBlock, f.cohesionBlock), pald.WithCheckpoint(f.checkpoint),
	}, nil
}

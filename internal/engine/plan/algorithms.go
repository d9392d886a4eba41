package plan

import (
	"slices"

	"github.com/fastpald/fastpald/internal/cohesion"
	"github.com/fastpald/fastpald/internal/cohesion/lookup"
	"github.com/fastpald/fastpald/internal/cohesion/pairwise"
	"github.com/fastpald/fastpald/internal/cohesion/reference"
	"github.com/fastpald/fastpald/internal/cohesion/triplet"
	"github.com/fastpald/fastpald/internal/focus"
	pairFocus "github.com/fastpald/fastpald/internal/focus/pairwise"
	"github.com/fastpald/fastpald/internal/focus/popcount"
	referenceFocus "github.com/fastpald/fastpald/internal/focus/reference"
	tripletFocus "github.com/fastpald/fastpald/internal/focus/triplet"
	"github.com/fastpald/fastpald/internal/pass"
)

// Name is that of an algorithm, or Auto.
type Name string

// The names.
const (
	Auto      Name = "auto"
	Reference Name = "reference"
	Pairwise  Name = "pairwise"
	Triplet   Name = "triplet"
	Hybrid    Name = "hybrid"
	Tiled     Name = "tiled"
	Lookup    Name = "lookup"
)

// Algorithm is a focus pass together with a cohesion pass.
type Algorithm struct {
	Name     Name
	Focus    focus.Method
	Cohesion cohesion.Method
	// Key names its steps in a checkpoint. Continues has the keys, with their cuts, of steps
	// that an earlier release saved, and that it goes on from.
	Key       string
	Continues map[string]cohesion.Cut
}

func onSets(name Name) Algorithm {
	return Algorithm{name, popcount.Method{}, lookup.Method{}, "sums", map[string]cohesion.Cut{"lookup": cohesion.ByRows, "tiled": cohesion.BySquares}}
}

// automatic is what Auto chooses among: the first that supports the problem, suits it and fits the memory. The last supports every problem.
var automatic = []Algorithm{
	{Triplet, tripletFocus.Method{}, triplet.Method{}, "triplet", nil},
	onSets(Lookup),
	{Pairwise, pairFocus.Method{}, pairwise.Method{}, "pairwise", nil},
}

// byName is the algorithms that run only when they are asked for.
var byName = []Algorithm{
	{Hybrid, tripletFocus.Method{}, pairwise.Method{}, "hybrid", nil},
	onSets(Tiled),
	{Reference, referenceFocus.Method{}, reference.Method{}, "reference", nil},
}

func (a Algorithm) supports(p pass.Problem) bool {
	return a.Focus.Supports(p) && a.Cohesion.Supports(p)
}

// candidates returns the algorithms that may run, the best first. One that was asked for, and cannot, is replaced.
func candidates(name Name, p pass.Problem) (list []Algorithm) {
	for _, a := range slices.Concat(automatic, byName) {
		if a.Name == name && a.supports(p) {
			return []Algorithm{a}
		}
	}
	if name != Auto {
		return automatic[len(automatic)-1:]
	}
	for _, a := range automatic {
		if a.supports(p) && a.Cohesion.Suits(p) {
			list = append(list, a)
		}
	}
	return list
}

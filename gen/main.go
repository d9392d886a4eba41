// Command gen writes the assembly kernels of package asm, one file a family and instruction set.
//
//	go run . [FAMILY...]
package main

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/ir"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/pass"
	"github.com/mmcloughlin/avo/printer"
	"github.com/mmcloughlin/avo/reg"
)

// family is a set of kernels with one purpose. Each file of this package registers one.
type family struct {
	name string
	isas []isa
	emit func(g *generator)
}

var families []family

func main() {
	for _, f := range families {
		if len(os.Args) > 1 && !slices.Contains(os.Args[1:], f.name) {
			continue
		}
		for _, set := range f.isas {
			if err := write(f, set); err != nil {
				fmt.Fprintf(os.Stderr, "gen: %s for %s: %v\n", f.name, set.name, err)
				os.Exit(1)
			}
		}
	}
}

func write(f family, set isa) error {
	g := &generator{Context: build.NewContext(), isa: set, tables: map[string]operand.Mem{}}
	g.ConstraintExpr("!purego,!no" + set.tag)
	f.emit(g)
	file, err := g.Result()
	if err != nil {
		return err
	}
	markDefinitions(file)
	if err := pass.Compile.Execute(file); err != nil {
		return err
	}
	if err := set.check(file); err != nil {
		return err
	}
	base := filepath.Join("..", "asm", f.name+"_"+set.tag+"_amd64")
	config := printer.Config{Name: "gen", Pkg: "asm"}
	text, err := printer.NewGoAsm(config).Print(file)
	if err != nil {
		return err
	}
	if err := os.WriteFile(base+".s", text, 0o644); err != nil {
		return err
	}
	return writeStubs(base+".go", config, file)
}

// markDefinitions tells avo that the first instruction to name a register only writes it.
// avo takes a blend, a masked compare or a wide XOR to read their result too, and would then
// keep that register alive from the top of the function.
func markDefinitions(file *ir.File) {
	for _, fn := range file.Functions() {
		seen := map[reg.ID]bool{}
		for _, instruction := range fn.Instructions() {
			for _, defined := range instruction.OutputRegisters() {
				if !seen[defined.ID()] && defined.ID().IsVirtual() {
					instruction.CancellingInputs = false
					instruction.Inputs = slices.DeleteFunc(slices.Clone(instruction.Inputs), func(o operand.Op) bool {
						r, ok := o.(reg.Register)
						return ok && r.ID() == defined.ID()
					})
				}
				seen[defined.ID()] = true
			}
		}
	}
}

func writeStubs(path string, config printer.Config, file *ir.File) error {
	text, err := printer.NewStubs(config).Print(file)
	if err != nil {
		return err
	}
	if text, err = withKernelImport(text); err != nil {
		return err
	}
	return os.WriteFile(path, text, 0o644)
}

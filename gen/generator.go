package main

import (
	"bytes"
	"fmt"
	exact "go/constant"
	"go/format"
	"go/token"
	"go/types"
	"math/bits"
	"slices"
	"strings"
	"sync"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/gotypes"
	"github.com/mmcloughlin/avo/ir"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
	"golang.org/x/tools/go/packages"
)

// isa is an instruction set that kernels are generated for.
type isa struct {
	name      string // suffix of a kernel's name
	tag       string // in file names and, after "no", in build tags
	bytes     int    // in a vector
	registers int
}

var (
	avx512 = isa{name: "AVX512", tag: "avx512", bytes: 64, registers: 32}
	avx2   = isa{name: "AVX2", tag: "avx2", bytes: 32, registers: 16}
	both   = []isa{avx512, avx2}
)

// check rejects an AVX2 kernel that needs AVX-512, which avo itself would let through.
func (s isa) check(file *ir.File) error {
	if s != avx2 {
		return nil
	}
	for _, fn := range file.Functions() {
		for _, extension := range fn.ISA {
			if strings.HasPrefix(extension, "AVX512") {
				return fmt.Errorf("%s uses %s", fn.Name, extension)
			}
		}
		for _, instruction := range fn.Instructions() {
			for _, r := range instruction.Registers() {
				if p := reg.ToPhysical(r); p != nil && p.Kind() == reg.KindVector && int(p.PhysicalIndex()) >= s.registers {
					return fmt.Errorf("%s uses %s", fn.Name, p.Asm())
				}
			}
		}
	}
	return nil
}

// generator emits one family for one instruction set.
type generator struct {
	*build.Context
	isa
	labels int
	tables map[string]operand.Mem
}

var kernelPackage = sync.OnceValues(func() (*types.Package, error) {
	loaded, err := packages.Load(&packages.Config{Mode: packages.NeedName | packages.NeedTypes | packages.NeedDeps | packages.NeedImports, Dir: ".."}, kernelPath)
	if err != nil {
		return nil, err
	}
	if len(loaded[0].Errors) > 0 {
		return nil, loaded[0].Errors[0]
	}
	return loaded[0].Types, nil
})

const kernelPath = "github.com/fastpald/fastpald/internal/kernel"

// constant returns an integer constant of package kernel.
func constant(name string) int {
	pkg, err := kernelPackage()
	if err != nil {
		panic(err)
	}
	v, _ := exact.Int64Val(pkg.Scope().Lookup(name).(*types.Const).Val())
	return int(v)
}

// structOf returns a struct type of package kernel.
func structOf(name string) *types.Struct {
	pkg, err := kernelPackage()
	if err != nil {
		panic(err)
	}
	return pkg.Scope().Lookup(name).Type().Underlying().(*types.Struct)
}

func sizeOf(name string) int { return int(gotypes.Sizes.Sizeof(structOf(name))) }

func offsetOf(name, field string) int {
	fields := slices.Collect(structOf(name).Fields())
	return int(gotypes.Sizes.Offsetsof(fields)[slices.IndexFunc(fields, func(v *types.Var) bool { return v.Name() == field })])
}

// begin starts the function name+ISA, whose one parameter is a pointer to the type arg of
// package kernel, and returns that struct. Its fields are read with load and pointer.
func (g *generator) begin(name, arg string, doc ...string) gotypes.Component {
	g.Function(name + g.name)
	g.Attributes(attr.NOSPLIT)
	g.Pragma("noescape")
	doc[0] = name + g.name + " " + doc[0]
	g.Doc(doc...)
	pkg, err := kernelPackage()
	if err != nil {
		panic(err)
	}
	typed, err := types.Eval(token.NewFileSet(), pkg, token.NoPos, "func(a *"+arg+")")
	if err != nil {
		panic(err)
	}
	g.Signature(gotypes.NewSignature(nil, typed.Type.(*types.Signature)))
	return g.Dereference(g.Param("a"))
}

// end returns, first clearing the upper halves that would slow Go's SSE code down.
func (g *generator) end() {
	g.VZEROUPPER()
	g.RET()
}

// load puts an integer field in a new register.
func (g *generator) load(a gotypes.Component, field string) reg.Register {
	return g.Load(a.Field(field), g.GP64())
}

// load32 puts an int32 in a new register.
func (g *generator) load32(m operand.Mem) reg.Register {
	r := g.GP64()
	g.MOVLQSX(m, r)
	return r
}

// address returns where a field is.
func (g *generator) address(field gotypes.Component) operand.Mem {
	basic, err := field.Resolve()
	if err != nil {
		panic(err)
	}
	return basic.Addr
}

// pointer puts the base of a slice field in a new register.
func (g *generator) pointer(a gotypes.Component, field string) reg.Register {
	return g.Load(a.Field(field).Base(), g.GP64())
}

// pointerAt is pointer plus an offset in bytes.
func (g *generator) pointerAt(a gotypes.Component, field string, offset reg.Register) reg.Register {
	p := g.pointer(a, field)
	g.ADDQ(offset, p)
	return p
}

// element returns the address of an element of a slice field, given their size in bytes.
func (g *generator) element(a gotypes.Component, field string, index reg.Register, size int) reg.Register {
	offset := g.GP64()
	g.IMUL3Q(operand.U32(size), index, offset)
	g.ADDQ(g.address(a.Field(field).Base()), offset)
	return offset
}

// number puts a constant in a new register.
func (g *generator) number(v int) reg.Register { return g.copyOf(operand.U32(v)) }

// quotient divides r, in place, by a power of two.
func (g *generator) quotient(r reg.Register, by int) reg.Register {
	if by > 1 {
		g.SHRQ(operand.U8(bits.TrailingZeros(uint(by))), r)
	}
	return r
}

// length puts the length of a slice field in a new register.
func (g *generator) length(a gotypes.Component, field string) reg.Register {
	return g.Load(a.Field(field).Len(), g.GP64())
}

// copyOf puts the value of r in a new register.
func (g *generator) copyOf(r operand.Op) reg.Register {
	c := g.GP64()
	g.MOVQ(r, c)
	return c
}

// vec returns a new vector register of the full width.
func (g *generator) vec() reg.VecVirtual {
	if g.isa == avx512 {
		return g.ZMM()
	}
	return g.YMM()
}

func (g *generator) label(stem string) string {
	g.labels++
	return fmt.Sprintf("%s%d", stem, g.labels)
}

// repeat emits body in a loop that counts the register down to 0. It must start above 0.
func (g *generator) repeat(count reg.Register, body func()) {
	top := g.label("loop")
	g.Label(top)
	body()
	g.DECQ(count)
	g.JNZ(operand.LabelRef(top))
}

// whileBelow emits body in a loop that runs while a < b.
func (g *generator) whileBelow(a reg.Register, b operand.Op, body func()) {
	top, test := g.label("while"), g.label("test")
	g.JMP(operand.LabelRef(test))
	g.Label(top)
	body()
	g.Label(test)
	g.CMPQ(a, b)
	g.JLT(operand.LabelRef(top))
}

// times emits body in a loop that runs n times.
func (g *generator) times(n int, body func()) {
	if n == 1 {
		body()
		return
	}
	g.repeat(g.number(n), body)
}

func (g *generator) advance(r reg.Register, bytes int) { g.ADDQ(operand.I32(bytes), r) }

func at(base reg.Register, offset int) operand.Mem { return operand.Mem{Base: base, Disp: offset} }

// withKernelImport mends avo's stubs, which spell a foreign type with its whole import path.
func withKernelImport(stubs []byte) ([]byte, error) {
	stubs = bytes.ReplaceAll(stubs, []byte(kernelPath+"."), []byte("kernel."))
	stubs = bytes.Replace(stubs, []byte("package asm\n"), []byte("package asm\n\nimport \""+kernelPath+"\"\n"), 1)
	return format.Source(stubs)
}

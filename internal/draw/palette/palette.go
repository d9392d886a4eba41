// Package palette has the colours of the plots and of the report.
package palette

import (
	"cmp"
	"image/color"
	"slices"
)

// Colors is how many parts get a colour of their own before colours repeat.
const Colors = 16

// Alone is the colour of a point without strong ties.
func Alone() color.NRGBA { return Hex(0xBBBBBB) }

// Hex returns the opaque colour 0xRRGGBB.
func Hex(rgb uint32) color.NRGBA {
	return color.NRGBA{R: uint8(rgb >> 16), G: uint8(rgb >> 8), B: uint8(rgb), A: 255}
}

// BySize returns the parts from the largest, and equal ones in their order.
func BySize(sizes []int) []int {
	order := make([]int, len(sizes))
	for c := range order {
		order[c] = c
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(sizes[b], sizes[a]) })
	return order
}

// byRank returns a colour for each part, and whether any is used twice. The first nine are Paul Tol's "muted"
// scheme, which was made for colour-blind readers, and the others are from his "vibrant", "light" and "dark" ones.
func byRank(sizes []int, grey func(part int) bool) (colors []color.NRGBA, repeats bool) {
	scheme := [Colors]uint32{
		0x332288, 0xCC6677, 0x44AA99, 0x999933, 0x882255, 0x88CCEE, 0x117733, 0xDDCC77, 0xAA4499,
		0xEE7733, 0x0077BB, 0xCC3311, 0xFFAABB, 0x225555, 0xBBCC33, 0x663333,
	}
	colors = slices.Repeat([]color.NRGBA{Alone()}, len(sizes))
	for position, part := range slices.DeleteFunc(BySize(sizes), grey) {
		repeats = position >= Colors
		if repeats {
			position = 1 + (position-1)%(Colors-1) // the largest part, which all others border, keeps its own
		}
		colors[part] = Hex(scheme[position])
	}
	return colors, repeats
}

// Ramp returns a colour from white at 0 to navy at 1. It darkens all the way, so it reads the
// same in grey.
func Ramp(t float64) color.NRGBA {
	stops := [...]uint32{0xFFFFFF, 0xCFE8DF, 0x6DBDC0, 0x2F7FB3, 0x2C3E91, 0x120E3C}
	t = min(max(t, 0), 1) * float64(len(stops)-1)
	i := min(int(t), len(stops)-2)
	return Mix(Hex(stops[i]), Hex(stops[i+1]), t-float64(i))
}

// Mix returns the colour a share t of the way from a to b.
func Mix(a, b color.NRGBA, t float64) color.NRGBA {
	mix := func(a, b uint8) uint8 { return uint8(float64(a)*(1-t) + float64(b)*t + 0.5) }
	return color.NRGBA{R: mix(a.R, b.R), G: mix(a.G, b.G), B: mix(a.B, b.B), A: mix(a.A, b.A)}
}

// Fade returns c with an opacity from 0 to 1.
func Fade(c color.NRGBA, opacity float64) color.NRGBA {
	c.A = uint8(255*min(max(opacity, 0), 1) + 0.5)
	return c
}

package pald_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math"

	"github.com/fastpald/fastpald/pald"
)

// onALine returns the distances between points at the given places.
func onALine(at ...float64) pald.View {
	var above []float64
	for i, a := range at {
		for _, b := range at[i+1:] {
			above = append(above, math.Abs(a-b))
		}
	}
	return pald.Condensed(above)
}

func ExampleCohesion() {
	d := pald.Dense([]float64{
		0, 1, 8, 9,
		1, 0, 7, 8,
		8, 7, 0, 2,
		9, 8, 2, 0,
	}, 4)
	result, err := pald.Cohesion(context.Background(), d)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("C[0,1] = %.3f, depths %.2f\n", result.At(0, 1), result.Depths())
	fmt.Println("communities", result.Network().Communities())
	// Output:
	// C[0,1] = 0.167, depths [0.50 0.50 0.50 0.50]
	// communities [0 0 1 1]
}

// A tight group and a loose one are found alike.
func ExampleStrongTies() {
	net, err := pald.StrongTies(context.Background(), onALine(0, 1, 2, 3, 500, 600, 700, 800))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(net.Communities())
	for _, neighbor := range net.Neighbors(1) {
		fmt.Printf("point %d: %.3f\n", neighbor.Point, neighbor.Cohesion)
	}
	// Output:
	// [0 0 0 0 1 1 1 1]
	// point 2: 0.137
	// point 0: 0.125
}

func ExampleCellError() {
	_, err := pald.Cohesion(context.Background(), onALine(0, 1, math.NaN()))
	if cell, ok := errors.AsType[*pald.CellError](err); ok {
		fmt.Println(cell.Row, cell.Col, errors.Is(err, pald.ErrNaN))
	}
	// Output: 0 2 true
}

func ExampleReference() {
	fmt.Printf("%.3f\n", pald.Reference(onALine(0, 1, 3)))
	// Output: [[0.417 0.167 0.000] [0.167 0.417 0.000] [0.000 0.000 0.333]]
}

package distance_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/fastpald/fastpald/pald/distance"
)

func ExampleCompute() {
	points := distance.Points{N: 3, Dim: 2, Data: []float64{
		0.1, 0.1,
		0.4, 0.5,
		0.6, 0.1,
	}}
	d, err := distance.Compute(context.Background(), points, distance.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(d.At(0, 1), d.At(0, 2), d.At(1, 2))
	// Output: 0.5 0.5 0.4472135955
}

func ExampleOnDemand() {
	points := distance.Points{N: 3, Dim: 2, Data: []float64{1, 0, 0, 2, -3, 0}}
	d, err := distance.OnDemand(points, distance.Options{Metric: distance.Cosine})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(d.At(0, 1), d.At(0, 2))
	// Output: 1 2
}

func ExampleFunc() {
	onClock := distance.Func(func(a, b []float64) float64 {
		hours := math.Abs(a[0] - b[0])
		return min(hours, 24-hours)
	})
	times := distance.Points{N: 2, Dim: 1, Data: []float64{23, 1.5}}
	d, err := distance.Compute(context.Background(), times, distance.Options{Metric: onClock})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(d.At(0, 1))
	// Output: 2.5
}

func ExampleRound() {
	a, b := 0.1, 0.2
	fmt.Println(a+b, distance.Round(a+b, 12))
	// Output: 0.30000000000000004 0.3
}

func ExampleStandardize() {
	points := distance.Points{N: 3, Dim: 2, Data: []float64{10, 7, 20, 7, 30, 7}}
	fmt.Println(distance.Standardize(points).Data)
	// Output: [-1 0 0 0 1 0]
}

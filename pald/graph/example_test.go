package graph_test

import (
	"context"
	"fmt"
	"log"

	"github.com/fastpald/fastpald/pald/graph"
)

func Example() {
	g, err := graph.New(4, []graph.Edge{
		{From: 0, To: 1, Length: 0.1},
		{From: 1, To: 3, Length: 0.2},
	})
	if err != nil {
		log.Fatal(err)
	}
	hops, err := g.Hops(context.Background(), 0)
	if err != nil {
		log.Fatal(err)
	}
	lengths, err := g.Lengths(context.Background(), 0)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(hops.At(0, 3), lengths.At(0, 3), hops.At(0, 2))

	component, old := g.LargestComponent()
	fmt.Println(component.Len(), old)
	// Output:
	// 2 0.3 +Inf
	// 3 [0 1 3]
}

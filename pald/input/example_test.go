package input_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/fastpald/fastpald/pald/input"
)

func ExampleRead() {
	const file = "site;x;y;soil\nA;0;0;clay\nB;1,5;2;clay\nC;3;4;sand\n"
	ctx := context.Background()
	data, err := input.Read(ctx, strings.NewReader(file), "sites.csv", input.Options{})
	if err != nil {
		log.Fatal(err)
	}
	d, err := data.Distances(ctx)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(data.Summary())
	fmt.Println(data.Names(), d.At(0, 1))
	// Output:
	// 3 points, 2 columns, names from site, decimal commas, ignored: soil
	// [A B C] 2.5
}

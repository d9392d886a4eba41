package report_test

import (
	"bytes"
	"context"
	"fmt"
	"log"

	"github.com/fastpald/fastpald/pald"
	"github.com/fastpald/fastpald/pald/report"
)

func ExampleWrite() {
	ctx := context.Background()
	c, err := pald.Cohesion(ctx, pald.Condensed([]float64{1, 8, 9, 7, 8, 1}))
	if err != nil {
		log.Fatal(err)
	}
	var page bytes.Buffer // or a file
	o := report.Options{Title: "Four towns", Names: []string{"Ayr", "Troon", "Leeds", "York"}}
	if err := report.Write(ctx, &page, c.Network(), c.Depths(), o); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.15s\n", page.String())
	// Output: <!DOCTYPE html>
}

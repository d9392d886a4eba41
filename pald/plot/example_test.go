package plot_test

import (
	"bytes"
	"context"
	"fmt"
	"image/png"
	"log"
	"strings"

	"github.com/fastpald/fastpald/pald"
	"github.com/fastpald/fastpald/pald/plot"
)

var (
	towns = []string{"Ayr", "Troon", "Leeds", "York"}
	miles = pald.Condensed([]float64{8, 205, 212, 210, 217, 25})
)

func ExampleNetwork() {
	ctx := context.Background()
	net, err := pald.StrongTies(ctx, miles)
	if err != nil {
		log.Fatal(err)
	}
	var svg strings.Builder // or a file
	if err := plot.Network(ctx, &svg, net, plot.Options{Names: towns}); err != nil {
		log.Fatal(err)
	}
	fmt.Println(strings.Contains(svg.String(), ">Troon</text>"))
	// Output: true
}

func ExampleDistance() {
	ctx := context.Background()
	c, err := pald.Cohesion(ctx, miles)
	if err != nil {
		log.Fatal(err)
	}
	var pdf bytes.Buffer
	if err := plot.Distance(ctx, &pdf, c, miles, plot.Options{Format: plot.PDF, Mutual: true}); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.4s\n", pdf.String())
	// Output: %PDF
}

func ExampleHeatmap() {
	ctx := context.Background()
	c, err := pald.Cohesion(ctx, miles)
	if err != nil {
		log.Fatal(err)
	}
	var file bytes.Buffer
	if err := plot.Heatmap(ctx, &file, c, plot.Options{Format: plot.PNG, Names: towns, Width: 4, DPI: 100}); err != nil {
		log.Fatal(err)
	}
	picture, err := png.DecodeConfig(&file)
	fmt.Println(picture.Width, err)
	// Output: 400 <nil>
}

func ExampleWords() {
	ctx := context.Background()
	net, err := pald.StrongTies(ctx, miles)
	if err != nil {
		log.Fatal(err)
	}
	var svg strings.Builder
	if err := plot.Words(ctx, &svg, net, miles, []int{3}, plot.Options{Names: towns}); err != nil {
		log.Fatal(err)
	}
	fmt.Println(strings.Count(svg.String(), ">Leeds</text>"), "clouds have Leeds")
	// Output: 2 clouds have Leeds
}

package output_test

import (
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/fastpald/fastpald/pald"
	"github.com/fastpald/fastpald/pald/output"
)

func ExampleTies() {
	ties := []pald.Tie{{A: 0, B: 1, Cohesion: 0.25}, {A: 1, B: 2, Cohesion: 0.125}}
	names := []string{"Ada", "Lovelace, A.", "=SUM(A1)"}
	if err := output.Ties(os.Stdout, ties, nil, output.Options{Names: names}); err != nil {
		log.Fatal(err)
	}
	// Output:
	// a,b,cohesion
	// Ada,"Lovelace, A.",0.25
	// "Lovelace, A.",'=SUM(A1),0.125
}

func ExampleDepths() {
	if err := output.Depths(os.Stdout, []float64{0.4, 0.6}, output.Options{Format: output.JSON}); err != nil {
		log.Fatal(err)
	}
	// Output:
	// [
	// {"point":"1","depth":0.4},
	// {"point":"2","depth":0.6}
	// ]
}

func ExampleCreate() {
	save := func(path string, labels []int) error {
		format, err := output.FormatOf(path)
		if err != nil {
			return err
		}
		f, err := output.Create(path)
		if err != nil {
			return err
		}
		defer f.Abort()
		if err := output.Communities(f, labels, output.Options{Format: format}); err != nil {
			return err
		}
		return f.Commit()
	}

	folder, err := os.MkdirTemp("", "example")
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = os.RemoveAll(folder) }()
	fmt.Println(save(filepath.Join(folder, "communities.tsv"), []int{0, 0, 1}))
	fmt.Println(save(filepath.Join(folder, "communities.npy"), []int{0, 0, 1}))
	// Output:
	// <nil>
	// output: wrong format: communities cannot be written as .npy; use one of .csv, .tsv, .json, .parquet
}

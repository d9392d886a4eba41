package output

import (
	"encoding/xml"
	"io"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fastpald/fastpald/pald"
)

func TestAnEstimateWrapsOnlyJSON(t *testing.T) {
	a := &pald.Approximation{Error: 0.018, ListSize: 128, Seed: 7}
	for name, write := range map[string]func(w io.Writer, o Options) error{
		"ties":        func(w io.Writer, o Options) error { return Ties(w, []pald.Tie{{A: 0, B: 1, Cohesion: 0.5}}, nil, o) },
		"no ties":     func(w io.Writer, o Options) error { return Ties(w, nil, nil, o) },
		"communities": func(w io.Writer, o Options) error { return Communities(w, []int{0, 1}, o) },
		"clusters":    func(w io.Writer, o Options) error { return Clusters(w, []int{0, 1}, []float64{1, 0}, o) },
		"table":       func(w io.Writer, o Options) error { return Table(w, []string{"a"}, [][]any{{1}}, o) },
	} {
		text := func(o Options) string { return written(t, func(w io.Writer) error { return write(w, o) }) }
		assert.JSONEq(t, `{"approximation":{"error":0.018,"list_size":128,"seed":7},"data":`+text(Options{Format: JSON})+"}",
			text(Options{Format: JSON, Approximation: a}), name)
		assert.Contains(t, text(Options{Format: JSON, Approximation: &pald.Approximation{Error: math.NaN()}}), `"error":null`, name)
		assert.Equal(t, text(Options{}), text(Options{Approximation: a}), name)
	}
}

func TestAnEstimateInGraphML(t *testing.T) {
	type key struct {
		ID  string `xml:"id,attr"`
		For string `xml:"for,attr"`
	}
	type datum struct {
		Key   string `xml:"key,attr"`
		Value string `xml:",chardata"`
	}
	var file struct {
		Keys []key   `xml:"key"`
		Data []datum `xml:"graph>data"`
	}
	o := Options{Format: GraphML, Approximation: &pald.Approximation{Error: 0.018, ListSize: 128, Seed: math.MaxUint64}}
	require.NoError(t, xml.Unmarshal([]byte(written(t, func(w io.Writer) error { return Ties(w, nil, []int{0}, o) })), &file))
	assert.Equal(t, []datum{{"approximation_error", "0.018"}, {"approximation_list_size", "128"}, {"approximation_seed", "18446744073709551615"}}, file.Data)
	for _, d := range file.Data {
		assert.Contains(t, file.Keys, key{d.Key, "graph"})
	}
}

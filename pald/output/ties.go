package output

import (
	"io"
	"strconv"

	"github.com/fastpald/fastpald/pald"
)

// Ties writes the columns a, b and cohesion, or in GraphML the whole network, with a node for
// every point. communities has a label, from 0, for each point. Only GraphML needs it; for the
// other formats it may be nil.
func Ties(w io.Writer, ties []pald.Tie, communities []int, o Options) error {
	n, err := countPoints(ties, communities, o)
	if err != nil {
		return err
	}
	if err := o.check(KindTies, n); err != nil {
		return err
	}
	if o.Clusters != nil && len(o.Clusters) != n {
		return badArgument("%d cluster labels for %d points; pass one for each, or none", len(o.Clusters), n)
	}
	if o.Format == GraphML {
		return graphML(w, ties, communities, o)
	}
	first := o.texts(o.Names, n)
	if o.Format == Parquet {
		return writeParquet(w, len(ties), o,
			textColumn("a", func(i int) string { return first[ties[i].A] }),
			textColumn("b", func(i int) string { return first[ties[i].B] }),
			o.numberColumn("cohesion", func(i int) float64 { return ties[i].Cohesion }))
	}
	l, second := newLayout(o, "a", "b", "cohesion"), make([]string, n)
	for i, name := range first {
		first[i], second[i] = name+l.before[1], name+l.before[2]
	}
	return l.write(w, len(ties), func(buf []byte, i int) []byte {
		tie := &ties[i]
		return o.appendNumber(append(append(buf, first[tie.A]...), second[tie.B]...), tie.Cohesion)
	})
}

// mostPoints bounds the table of names when only the ties tell its size.
const mostPoints = 1 << 24

// countPoints takes the number of points from the communities, the names, or else the ties.
func countPoints(ties []pald.Tie, communities []int, o Options) (int, error) {
	n, limit := 0, mostPoints
	switch {
	case communities != nil:
		n, limit = len(communities), len(communities)
	case o.Format == GraphML:
		return 0, badArgument("GraphML needs the community of each point; pass them with the ties")
	case o.Names != nil:
		n, limit = len(o.Names), len(o.Names)
	}
	for i, tie := range ties {
		if min(tie.A, tie.B) < 0 || max(tie.A, tie.B) >= limit {
			return 0, badArgument("tie %d joins points %d and %d, outside 0 to %d; pass the ties, names and communities of one result", i, tie.A, tie.B, limit-1)
		}
		n = max(n, tie.A+1, tie.B+1)
	}
	return n, nil
}

// Gephi shows "label" where igraph looks for "name", and all readers lay out and draw by "weight".
const graphMLHead = `<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="name" for="node" attr.name="name" attr.type="string"/>
<key id="label" for="node" attr.name="label" attr.type="string"/>
<key id="community" for="node" attr.name="community" attr.type="int"/>
<key id="cohesion" for="edge" attr.name="cohesion" attr.type="double"/>
<key id="weight" for="edge" attr.name="weight" attr.type="double"/>
`

// graphML identifies nodes by number, since names need be neither distinct nor valid as ids.
func graphML(w io.Writer, ties []pald.Tie, communities []int, o Options) error {
	ids, names := o.texts(nil, len(communities)), o.texts(o.Names, len(communities))
	s := &sink{w: w}
	s.add(graphMLHead)
	if o.Clusters != nil {
		s.add(`<key id="cluster" for="node" attr.name="cluster" attr.type="int"/>`, "\n")
	}
	var estimate string
	if o.Approximation != nil {
		s.add(estimateKeys)
		estimate = estimateGraphML(o.Approximation)
	}
	s.add(`<graph id="ties" edgedefault="undirected">`, "\n", estimate)
	for i := 0; i < len(ids) && s.ok(); i++ {
		s.add(`<node id="n`, ids[i], `"><data key="name">`, names[i], `</data><data key="label">`, names[i],
			`</data><data key="community">`, strconv.Itoa(communities[i]+1))
		if o.Clusters != nil {
			s.add(`</data><data key="cluster">`, strconv.Itoa(o.Clusters[i]+1))
		}
		s.add("</data></node>\n")
	}
	for i := 0; i < len(ties) && s.ok(); i++ {
		s.add(`<edge source="n`, ids[ties[i].A], `" target="n`, ids[ties[i].B], `"><data key="cohesion">`)
		start := len(s.buf)
		s.buf = o.appendNumber(s.buf, ties[i].Cohesion)
		number := s.buf[start:]
		s.add(`</data><data key="weight">`)
		s.buf = append(s.buf, number...)
		s.add("</data></edge>\n")
	}
	s.add("</graph>\n</graphml>\n")
	return s.flush()
}

package output

import (
	"io"
	"strconv"
)

// Clusters writes the columns point and cluster and, unless strengths is nil, strength.
// Labels count from 0, and are written from 1.
func Clusters(w io.Writer, labels []int, strengths []float64, o Options) error {
	if strengths != nil && len(strengths) != len(labels) {
		return badArgument("%d strengths for %d points; pass one for each, or none", len(strengths), len(labels))
	}
	if err := o.check(KindClusters, len(labels)); err != nil {
		return err
	}
	if o.Format == Parquet {
		typed := []column{o.pointColumn(len(labels)), labelColumn("cluster", labels)}
		if strengths != nil {
			typed = append(typed, o.numberColumn("strength", at(strengths)))
		}
		return writeParquet(w, len(labels), o, typed...)
	}
	columns := []string{"point", "cluster", "strength"}
	if strengths == nil {
		columns = columns[:2]
	}
	names, l := o.texts(o.Names, len(labels)), newLayout(o, columns...)
	return l.write(w, len(labels), func(buf []byte, i int) []byte {
		buf = strconv.AppendInt(append(append(buf, names[i]...), l.before[1]...), int64(labels[i])+1, 10)
		if strengths == nil {
			return buf
		}
		return o.appendNumber(append(buf, l.before[2]...), strengths[i])
	})
}

package output

import (
	"fmt"
	"strconv"

	"github.com/fastpald/fastpald/pald"
)

// estimateJSON opens the object around an estimate's records, up to their array.
func estimateJSON(a *pald.Approximation) string {
	return `{"approximation":` + estimateObject(a) + `,"data":`
}

func estimateObject(a *pald.Approximation) string {
	full := Options{Format: JSON}
	return fmt.Sprintf(`{"error":%s,"list_size":%d,"seed":%d}`, full.appendNumber(nil, a.Error), a.ListSize, a.Seed)
}

// The seed is a string, since GraphML's longest integer has a sign.
const estimateKeys = `<key id="approximation_error" for="graph" attr.name="approximation_error" attr.type="double"/>
<key id="approximation_list_size" for="graph" attr.name="approximation_list_size" attr.type="int"/>
<key id="approximation_seed" for="graph" attr.name="approximation_seed" attr.type="string"/>
`

// estimateGraphML returns the graph's values for estimateKeys.
func estimateGraphML(a *pald.Approximation) string {
	return fmt.Sprintf(`<data key="approximation_error">%s</data><data key="approximation_list_size">%d</data><data key="approximation_seed">%d</data>`+"\n",
		strconv.FormatFloat(a.Error, 'g', -1, 64), a.ListSize, a.Seed)
}

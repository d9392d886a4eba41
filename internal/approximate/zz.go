package approximate

import (
	"os"
	"strconv"
)

func tune(name string, v float64) float64 {
	if f, err := strconv.ParseFloat(os.Getenv(name), 64); err == nil {
		return f
	}
	return v
}

func (r *run) likelyError(cut float32) float64 { return 1 - r.recall }

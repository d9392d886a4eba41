package numa

import "os"

func available() (int64, bool) { return AvailableIn(os.DirFS("/")) }

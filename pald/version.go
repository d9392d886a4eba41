package pald

// Version is the release of fastpald. The command and the C, Python and R libraries have the same.
const Version = "0.2.0"

# The Go library stays out of libs/, since R does not load it: library.c does, on first use.
install <- function(file, folder) {
  folder <- file.path(R_PACKAGE_DIR, paste0(folder, R_ARCH))
  dir.create(folder, recursive = TRUE, showWarnings = FALSE)
  stopifnot(file.copy(file, folder, overwrite = TRUE))
}
install(c(paste0("fastpald", SHLIB_EXT), Sys.glob("symbols.rds")), "libs")
install("libfastpald.so", "lib")

# R builds in the clone, and would use these again after a header has changed.
unlink(c("*.o", "*.so"))
# What was unpacked goes too, or R CMD check would judge C files in it that are never compiled.
archive <- "go/sources.tar.gz"
if (file.exists(archive)) unlink(setdiff(Sys.glob("go/*"), archive), recursive = TRUE)

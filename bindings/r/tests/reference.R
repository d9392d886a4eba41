# Agreement with results of the package pald. They are no part of this package, so
# tools/check.sh says where the checkout is.
library(fastpald)

compare <- function(folder, sets) {
  path <- function(name, kind) file.path(folder, paste0(name, ".", kind, ".csv"))
  read_matrix <- function(file) as.matrix(read.csv(file, row.names = 1, check.names = FALSE))
  index <- read.csv(file.path(folder, "index.csv"), row.names = 1)
  stopifnot(nrow(index) == sets)

  for (name in rownames(index)) {
    cat(name, "\n")
    # A larger set comes as points, and without its cohesion matrix.
    if (index[name, "n"] <= 240) {
      cohesion <- cohesion_matrix(read_matrix(path(name, "dist")))
      stopifnot(all.equal(unclass(cohesion), read_matrix(path(name, "cohesion")), tolerance = 1e-12))
    } else {
      cohesion <- cohesion_matrix(dist(read.csv(path(name, "points"))))
    }
    expected <- read.csv(path(name, "expected"))
    stopifnot(
      all.equal(unname(local_depths(cohesion)), expected$depth, tolerance = 1e-12),
      all.equal(strong_threshold(cohesion), index[name, "threshold"], tolerance = 1e-12),
      sum(cohesion_strong(cohesion)[upper.tri(cohesion)] > 0) == index[name, "strong_ties"],
      all.equal(community_clusters(cohesion)$community, expected$community),
      any_isolated(cohesion) == (index[name, "isolated"] > 0)
    )
  }
  invisible(index)
}

checkout <- Sys.getenv("PALD_TEST_CHECKOUT")
if (nzchar(checkout)) {
  compare(file.path(checkout, "testdata", "rpald"), sets = 8)
  cat("compared: testdata/rpald\n")
}

shared <- file.path(dirname(checkout), "shared", "data", "rpald")
if (nzchar(checkout) && dir.exists(shared)) {
  index <- compare(shared, sets = 9)
  stopifnot(index["aggregation", "strong_ties"] == 8188)
  cat("compared: ../shared/data/rpald\n")
} else if (Sys.getenv("PALD_TEST_NEED_SHARED") == "1") {
  stop("PALD_TEST_NEED_SHARED is 1, and ../shared/data/rpald is absent")
} else {
  cat("skipped: ../shared/data/rpald is absent\n")
}

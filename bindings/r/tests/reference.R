# Agreement with results of the package pald. They are no part of this package, so
# tools/check.sh says where they are.
library(fastpald)

compare <- function(folder) {
  path <- function(name, kind) file.path(folder, paste0(name, ".", kind, ".csv"))
  read_matrix <- function(file) as.matrix(read.csv(file, row.names = 1, check.names = FALSE))
  index <- read.csv(file.path(folder, "index.csv"), row.names = 1)
  stopifnot(index["aggregation", "strong_ties"] == 8188)

  for (name in rownames(index)) {
    cat(name, "\n")
    if (file.exists(path(name, "dist"))) {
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
}

folder <- Sys.getenv("FASTPALD_REFERENCE")
if (dir.exists(folder)) {
  compare(folder)
} else if (nzchar(folder) && Sys.getenv("CI") == "true") {
  stop(folder, " is absent")
} else {
  cat("skipped: no reference results\n")
}

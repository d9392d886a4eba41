library(fastpald)
source("common/expect.R")

set.seed(1)
truth <- rep(1:3, each = 300)
d <- dist(matrix(rnorm(900 * 5), 900) + 4 * diag(5)[truth, ])
found <- pald_clusters(d)
small <- dist(c(a = 0, b = 1, c = 10, d = 11))
stopifnot(
  identical(names(found), c("point", "cluster", "strength")),
  isTRUE(attr(found, "clear")),
  sum(apply(table(found$cluster, truth), 2, max)) > 850,
  max(found$cluster) == 3,
  all(found$strength >= 0 & found$strength <= 1),
  identical(pald_clusters(as.matrix(d)), found),
  setequal(pald_clusters(d, count = 7)$cluster, 1:7),
  identical(pald_clusters(small)$point, c("a", "b", "c", "d")),
  identical(pald_clusters(small)$cluster, c(1L, 1L, 2L, 2L)),
  fails(pald_clusters(small, count = 5), "from 1 to 4"),
  fails(pald_clusters(small, count = 1.5), "from 1 to 4"),
  fails(pald_clusters(cohesion_matrix(small)), "not distances"),
  fails(pald_clusters(-small), "in `d`, .*negative")
)

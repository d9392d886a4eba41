# pald_network(), on distances and on points.
library(fastpald)
source("common/expect.R")

net <- pald_network(eurodist)
cohesion <- cohesion_matrix(eurodist)
strong <- cohesion_strong(cohesion)
stopifnot(
  all.equal(net$threshold, strong_threshold(cohesion)),
  nrow(net$ties) == sum(strong[upper.tri(strong)] > 0),
  all.equal(net$ties$cohesion, strong[as.matrix(net$ties[1:2])], tolerance = 1e-5),
  identical(net$points$point, labels(eurodist)),
  all(net$points$community == community_clusters(cohesion)$community),
  is.null(net$approximation),
  !any(grepl("estimate", capture.output(net))),
  identical(pald_network(dist(c(0, 1, 10, 11, 1000)))$points$isolated, 1:5 == 5),
  nrow(pald_network(dist(1:2))$ties) == 0
)

set.seed(1)
x <- matrix(rpois(90 * 7, 1), 90, dimnames = list(paste0("p", 1:90), NULL))
want <- pald_network(dist(x, "manhattan"))
stopifnot(
  identical(pald_network(x, "manhattan"), want),
  identical(pald_network(x + 0, "manhattan"), want),
  identical(pald_network(as.data.frame(x), "manhattan"), want),
  identical(pald_network(x, "maximum"), pald_network(dist(x, "maximum"))),
  identical(pald_clusters(x, metric = "manhattan"), pald_clusters(dist(x, "manhattan")))
)

wide <- matrix(rnorm(90 * 2, sd = 10), 90) %*% matrix(rnorm(2 * 30), 2) + rnorm(90 * 30)
reduced <- pald_network(prcomp(wide)$x[, 1:2], "euclidean")
stopifnot(all.equal(pald_network(wide, "euclidean", pca = 2), reduced, tolerance = 1e-5))

if (requireNamespace("Matrix", quietly = TRUE)) {
  sparse <- Matrix::Matrix(x, sparse = TRUE)
  for (form in list(sparse, as(sparse, "RsparseMatrix"), as(sparse, "TsparseMatrix"), Matrix::Matrix(x, sparse = FALSE))) {
    stopifnot(identical(pald_network(form, "manhattan"), want))
  }
  # Of a symmetric matrix only half is stored, and of a pattern no values.
  square <- tcrossprod(x) > 8
  pattern <- as(Matrix::Matrix(square, sparse = TRUE), "nMatrix")
  stopifnot(
    identical(pald_network(pattern, "jaccard"), pald_network(square, "jaccard")),
    all.equal(pald_network(Matrix::Matrix(wide, sparse = TRUE), "euclidean", pca = 2), reduced, tolerance = 1e-5),
    fails(pald_network(sparse), "dgCMatrix.*`metric`")
  )
}

stopifnot(
  fails(pald_network(x), "90 rows and 7 columns.*`metric`"),
  fails(pald_network(iris, "euclidean"), "column `Species`"),
  fails(pald_network(eurodist, "euclidean"), "no `metric`"),
  fails(pald_network(1:5, "euclidean"), "row for each point"),
  fails(pald_network(x[1, , drop = FALSE], "euclidean"), "at least 2"),
  fails(pald_network(x[, 0], "euclidean"), "no columns"),
  fails(pald_network(replace(x, cbind(4, 2), NA), "euclidean"), "in `d`, coordinate 2 of point 4"),
  fails(pald_network(x, "near"), "choose from"),
  fails(pald_network(x, dist), "`metric` is of class function"),
  fails(pald_network(x, "euclidean", pca = 8), "`pca` is 8.*from 1 to 7"),
  fails(pald_network(eurodist, pca = 2), "only for points")
)

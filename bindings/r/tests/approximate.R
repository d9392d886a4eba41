library(fastpald)
source("common/expect.R")

set.seed(1)
truth <- rep(1:3, each = 400)
x <- matrix(rnorm(1200 * 3), 1200) + 8 * diag(3)[truth, ]
d <- dist(x)
exact <- pald_network(d)
estimate <- function(...) pald_network(x, "euclidean", approximate = TRUE, ...)
pairs <- function(net) net$ties$from * 1e4 + net$ties$to

state <- .Random.seed
for (net in list(estimate(), pald_network(d, approximate = TRUE), pald_network(as.matrix(d), approximate = TRUE))) {
  stopifnot(
    abs(net$threshold / exact$threshold - 1) < 0.05,
    mean(pairs(net) %in% pairs(exact)) > 0.9,
    net$approximation$list_size >= 128, net$approximation$seed == 0,
    net$approximation$error > 0 && net$approximation$error < 0.5,
    grepl("^An estimate, .*% of the threshold", capture.output(net)[5])
  )
}
stopifnot(
  identical(state, .Random.seed),
  identical(estimate(seed = 2^40), with_option(estimate(seed = 2^40), fastpald.threads = 1)),
  estimate(seed = 2^40)$threshold != estimate()$threshold,
  identical(estimate(list_size = 32, seed = 3)$approximation[-1], list(list_size = 32L, seed = 3)),
  identical(pald_network(dist(iris[1:4]), approximate = TRUE), pald_network(dist(iris[1:4])))
)

found <- pald_clusters(x, metric = "euclidean", approximate = TRUE)
printed <- capture.output(found)
stopifnot(
  is.data.frame(found),
  sum(apply(table(found$cluster, truth), 2, max)) > 1190,
  identical(attr(found, "approximation"), estimate()$approximation),
  length(printed) == 13, grepl("1,190 more", printed[12]), grepl("^An estimate, ", printed[13]),
  length(capture.output(print(found, n = Inf))) == 1202,
  identical(capture.output(found[1:2, 2:3])[4], "An estimate."),
  identical(class(pald_clusters(eurodist, approximate = TRUE)), "data.frame")
)

lopsided <- replace(as.matrix(d), cbind(2, 5), 99)
stopifnot(
  fails(pald_network(lopsided, approximate = TRUE), "\\[2, 5\\].*drop `approximate = TRUE`"),
  fails(pald_network(d, approximate = NA), "TRUE or FALSE"),
  fails(pald_network(d, list_size = 64), "`list_size` is only for an estimate"),
  fails(pald_clusters(d, seed = 1), "`seed` is only for an estimate"),
  fails(estimate(list_size = 8), "from 16 to 16384"),
  fails(estimate(seed = -1), "`seed` is -1"),
  fails(with_option(pald_network(d), fastpald.memory_limit = 1000), "estimate with `approximate = TRUE`"),
  fails(with_option(cohesion_matrix(d), fastpald.memory_limit = 1000), "`approximate = TRUE`"),
  fails(with_option(estimate(), fastpald.memory_limit = 1000), "lower `list_size`")
)

# R's own limit stands in for a machine that holds the distances, but not the cohesion matrix.
many <- dist(seq_len(4000))
invisible(gc())
limit <- mem.maxVSize(max(gc()["Vcells", 4], 200))
stopifnot(limit < 240, fails(cohesion_matrix(many), "all pairs.*`approximate = TRUE`"))

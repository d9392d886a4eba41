# Graphs, metrics, rounding errors and checkpoints.
library(fastpald)
source("common/expect.R")

said <- function(call) tryCatch({ call; "" }, message = conditionMessage)

club <- igraph::add_vertices(igraph::make_graph("Zachary"), 1)
hops <- igraph::distances(club)
weighted <- igraph::set_edge_attr(club, "weight", value = seq_len(78) %% 5 + 0.5)
stopifnot(
  all.equal(cohesion_matrix(club), cohesion_matrix(hops)),
  all.equal(pald_network(club), pald_network(hops), tolerance = 1e-5),
  all.equal(predict(pald_model(club), hops[2, ] + 1), predict(pald_model(hops), hops[2, ] + 1)),
  all(as.matrix(pald_distances(pald_graph(weighted, "weight"))) == igraph::distances(weighted)),
  all(as.matrix(pald_distances(pald_graph(weighted))) == hops),
  grepl("weights are not used", said(pald_clusters(weighted))), said(pald_clusters(pald_graph(weighted))) == "",
  grepl("undirected", said(local_depths(igraph::as.directed(club)))),
  fails(pald_network(club, approximate = TRUE), "this is a graph"),
  fails(pald_network(club, "cosine"), "no `metric`")
)

roads <- data.frame(from = factor(c("c", "a", "a")), to = c("a", " b", "b"), km = c(1, 7, 2))
stopifnot(
  identical(labels(pald_distances(pald_graph(roads))), c("c", "a", "b")),
  identical(c(pald_distances(pald_graph(roads, "km"))), c(1, 3, 2)),
  identical(c(pald_distances(pald_graph(as.matrix(roads[1:2]), 1:3))), c(1, 3, 2)),
  identical(labels(pald_distances(pald_graph(data.frame(c(1e5, 9), c(0L, 100000L))))), c("0", "9", "100000")),
  grepl("3 vertices and 3 edges", capture.output(pald_graph(roads))),
  fails(pald_graph(roads, "miles"), "no `miles`.*`km`"),
  fails(pald_graph(roads, c(1, -1, 1)), "edge 2, from a to b"),
  fails(pald_graph(roads, 1:2), "each of the 3 edges"),
  fails(pald_graph(cbind(1:3, c(2, NA, 1))), "row 2 .* lacks an end"),
  fails(pald_graph(quakes), "row 1 .* -20.42"),
  fails(pald_graph(diag(5)), "adjacency"),
  fails(pald_network(roads), "pald_graph")
)

stopifnot(
  all.equal(as.matrix(pald_distances(mtcars, "manhattan")), as.matrix(dist(mtcars, "manhattan"))),
  all.equal(c(pald_distances(mtcars, scale = TRUE)), c(dist(scale(mtcars)))),
  all.equal(c(pald_distances(mtcars, pca = 2)), c(dist(prcomp(mtcars)$x[, 1:2]))),
  all.equal(c(pald_distances(rbind(c(0, 0), c(90, 0)), "haversine")), 6371.0088 * pi / 2),
  identical(c(pald_distances(cbind(c(0.1, 0.3, 0.5)))), c(0.2, 0.4, 0.2)),
  fails(pald_distances(quakes[c("long", "lat")], "haversine"), "swap"),
  fails(pald_distances(airquality), "in `x`, coordinate"),
  fails(pald_network(eurodist, scale = TRUE), "`scale` is only for points"),
  all(table(pald_clusters(pald_clouds[1:2], metric = "euclidean")$cluster, pald_clouds$cloud) == diag(c(40, 40, 50, 60)))
)

clean <- as.matrix(dist(USArrests[c(1, 1:20), ]))
lopsided <- clean * (1 + upper.tri(clean))
noisy <- function(d) replace(d, rbind(1:2, 2:1, 3), c(-1e-15, -1e-15, 1e-14))
stopifnot(
  grepl("diagonal had rounding errors", said(pald_network(noisy(clean)))),
  identical(pald_network(noisy(clean)), pald_network(clean)),
  identical(pald_network(noisy(lopsided)), pald_network(lopsided)),
  identical(pald_model(clean * (1 + 1e-12 * upper.tri(clean)))$points, pald_model(clean)$points)
)

place <- function(d, ...) predict(pald_model(d, ...), seq_len(attr(d, "Size")) * 100)
for (run in list(cohesion_matrix, pald_network, pald_clusters, place)) {
  folder <- tempfile()
  first <- run(eurodist, checkpoint = folder)
  stopifnot(
    length(list.files(folder)) > 1, identical(first, run(eurodist)), identical(run(eurodist, checkpoint = folder), first),
    fails(run(UScitiesD, checkpoint = folder), "another input")
  )
}
stopifnot(fails(pald_network(eurodist, approximate = TRUE, checkpoint = folder), "`checkpoint` is only for an exact run"))

# The classes, names and return values that scripts for the package pald rely on.
library(fastpald)
source("common/expect.R")

d <- dist(c(a = 0, b = 1, c = 10, d = 11, e = 1000))
m <- as.matrix(d)
cohesion <- cohesion_matrix(d)
whole <- m
storage.mode(whole) <- "integer"
stopifnot(
  identical(class(cohesion), c("cohesion_matrix", "matrix", "array")),
  identical(dimnames(cohesion), dimnames(m)),
  all.equal(sum(cohesion), 5 / 2),
  identical(cohesion_matrix(m), cohesion),
  identical(cohesion_matrix(whole), cohesion),
  identical(colnames(cohesion_matrix(unname(m))), as.character(1:5)),
  identical(as_cohesion_matrix(unclass(cohesion)), cohesion),
  identical(rownames(as_cohesion_matrix(diag(2))), c("1", "2")),
  identical(local_depths(d), rowSums(cohesion)),
  identical(local_depths(cohesion), rowSums(cohesion)),
  identical(withVisible(any_isolated(cohesion)), list(value = TRUE, visible = FALSE)),
  grepl(": e\n", tryCatch(any_isolated(cohesion), message = conditionMessage)),
  !any_isolated(cohesion_matrix(eurodist)),
  all.equal(
    community_clusters(cohesion),
    data.frame(point = letters[1:5], community = c(1, 1, 2, 2, 3), row.names = letters[1:5])
  )
)

# Worked from the definition. Its transpose gives other values.
lopsided <- rbind(c(0, 5, 3), c(1, 0, 2), c(3, 2, 0))
stopifnot(all.equal(c(cohesion_matrix(lopsided)), c(4, 0, 0, 2, 5, 0, 0, 2, 5) / 12))

# The threshold is 0.15, which the sum 0.1 + 0.2 overshoots.
borderline <- as_cohesion_matrix(rbind(c(0.1 + 0.2, 0.15, 0.2), c(0.15, 0.1 + 0.2, 0), c(0.1, 0, 0.1 + 0.2)))
stopifnot(
  identical(unname(cohesion_strong(borderline)[1, -1]), c(0.15, 0)),
  identical(unname(cohesion_strong(borderline, symmetric = FALSE)[1, -1]), c(0.15, 0.2))
)

set.seed(1)
values <- c(
  runif(2e5, 0, 3), 10^runif(2e5, -20, 5), (sample(1e6, 1e5) + 0.5) / 1e15, round(runif(1e4), 2),
  1 - 1:50 * 2^-53, -1e-16, -0.3, 0, 1, 2, Inf, NA, NaN
)
stopifnot(identical(fastpald:::round_distances(values), round(values, 15)))

spoil <- function(value) replace(m, cbind(2, 4), value)
stopifnot(
  fails(pald_network(spoil(NA)), "`d`, entry \\[2, 4\\]"),
  fails(pald_network(spoil(-1)), "\\[2, 4\\] = -1 is negative"),
  fails(pald_network(m + 1), "\\[1, 1\\].*diagonal"),
  fails(cohesion_matrix(m[, 1:2]), "5 rows and 2 columns"),
  fails(cohesion_matrix(cars), "data.frame.*dist\\(\\)"),
  fails(cohesion_matrix(matrix("0", 2, 2)), "character matrix"),
  fails(cohesion_matrix(dist(1)), "at least 2"),
  fails(cohesion_matrix(structure(1:4, Size = 9, class = "dist")), "Size"),
  fails(cohesion_matrix(cohesion), "not distances"),
  fails(strong_threshold(m), "as_cohesion_matrix"),
  fails(community_graphs(d), "of class dist"),
  fails(as_cohesion_matrix(m[, 1:2]), "square"),
  fails(with_option(cohesion_matrix(d), fastpald.threads = "all"), "fastpald.threads"),
  fails(with_option(cohesion_matrix(dist(1:500)), fastpald.memory_limit = 1000), "memory"),
  identical(with_option(cohesion_matrix(d), fastpald.threads = 2), cohesion)
)

pdf(NULL)
set.seed(2)
graphs <- community_graphs(cohesion)
set.seed(2)
result <- withVisible(pald(d))
stopifnot(
  !result$visible,
  identical(names(graphs), c("G", "G_strong", "layout")),
  identical(names(result$value), c("C", "local_depths", "clusters", "threshold", "C_strong", names(graphs))),
  identical(result$value$layout, graphs$layout),
  identical(igraph::as_edgelist(graphs$G_strong), rbind(c("a", "b"), c("c", "d"))),
  identical(igraph::E(graphs$G_strong)$weight[1], min(cohesion[1, 2], cohesion[2, 1])),
  identical(pald(d, layout = cbind(1:5, 5:1))$layout, cbind(1:5, 5:1)),
  all(pald(dist(1:2))$clusters == 1:2),
  identical(par("xpd"), FALSE)
)

# Without a plot, the layout is found when it is read: the same one, and without touching the random numbers.
layouts <- 0
trace("layout_with_fr", function() layouts <<- layouts + 1, where = asNamespace("igraph"), print = FALSE)
set.seed(2)
unplotted <- pald(d, show_plot = FALSE)
another <- pald(d, show_plot = FALSE)
state <- .Random.seed
stopifnot(
  identical(dim(unplotted$layout), c(5L, 2L)), layouts == 0,
  identical(unplotted$layout, graphs$layout), identical(unplotted$layout * 2, graphs$layout * 2), layouts == 1,
  !identical(unserialize(serialize(another, NULL))$layout, graphs$layout), layouts == 2,
  identical(state, .Random.seed),
  grepl("Berenhaut.*Moore.*Melvin", toString(citation("fastpald")[[1]]$author))
)

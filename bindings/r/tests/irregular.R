# Negative and missing values, and any diagonal.
library(fastpald)
source("common/expect.R")

# The definition, an entry at a time. A comparison with a missing value puts no point in a focus.
by_definition <- function(d) {
  points <- seq_len(nrow(d))
  entry <- function(x, z) {
    sum(vapply(points[-x], function(y) {
      focus <- (d[, x] <= d[y, x] | d[, y] <= d[x, y]) %in% TRUE
      if (focus[z]) ((d[z, x] < d[z, y]) + (d[z, x] <= d[z, y])) / 2 / sum(focus) else 0
    }, 0))
  }
  outer(points, points, Vectorize(entry)) / (nrow(d) - 1)
}
agrees <- function(d) {
  found <- unname(unclass(suppressWarnings(cohesion_matrix(d))))
  wanted <- by_definition(as.matrix(d))
  isTRUE(all.equal(found, wanted, tolerance = 1e-14)) && identical(found == 0, wanted == 0)
}

set.seed(1)
for (trial in 1:60) {
  n <- 3 + trial %% 7
  d <- matrix(sample(c(-Inf, -2:2, Inf, if (trial %% 3 == 0) NA), n^2, replace = TRUE), n)
  stopifnot(agrees(d), agrees(pmin(d, t(d))))
}

d <- dist(scale(USArrests[1:12, ]) / 2)
m <- as.matrix(d)
many <- as.matrix(dist(quakes[1:150, 1:2]))
# A point that is further from itself than from all others gives its support away, and the rest is unchanged.
moved <- cohesion_matrix(replace(many, 1, Inf)) - cohesion_matrix(many)
stopifnot(
  agrees(log(d)), agrees(-m), agrees(cor(mtcars)), agrees(replace(d, 1, -1e-15)),
  identical(cohesion_matrix(log(m)), cohesion_matrix(m)),
  identical(cohesion_matrix(m + diag(12) * 1e-14), cohesion_matrix(m)),
  identical(cohesion_matrix(as.difftime(m, units = "days")), cohesion_matrix(m)),
  all(moved[, -1] == 0), moved[1, 1] == -cohesion_matrix(many)[1, 1],
  all.equal(moved[150, 1], 1 / 149 / sum(many[, 1] <= many[150, 1] | many[, 150] <= many[1, 150]))
)

holed <- replace(d, 3, NA)
stopifnot(
  grepl("entry \\[4, 1\\] is missing \\(2 in all\\)", tryCatch(cohesion_matrix(holed), warning = conditionMessage)),
  anyNA(igraph::E(suppressWarnings(pald(holed, show_plot = FALSE))$G_strong)$weight),
  fails(cohesion_matrix(d * NA), "every distance")
)

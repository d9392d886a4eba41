library(fastpald)
source("common/expect.R")

refused <- function(call, text) stopifnot(fails(call, text, fixed = TRUE))

d <- as.matrix(eurodist)
new <- c("Lyons", "Athens", "Hamburg")
old <- setdiff(rownames(d), new)
model <- pald_model(as.dist(d[old, old]))
placed <- predict(model, d[new, rev(old)])
ties <- predict(model, d[new, old], type = "ties")
for (city in new) {
  C <- cohesion_matrix(d[c(old, city), c(old, city)])
  strong <- cohesion_strong(C)[city, old]
  own <- ties[ties$point == city, ]
  stopifnot(
    all.equal(placed$depth[placed$point == city], unname(local_depths(C)[city])),
    setequal(own$reference, old[strong > 0]), all.equal(own$cohesion, unname(strong[own$reference]))
  )
}
stopifnot(nrow(ties) > 0, identical(placed$outlier, is.na(placed$community)), identical(placed$outlier, placed$outlier_score > 0.5))
stopifnot(identical(predict(model, d["Lyons", old])$depth, placed$depth[1]))
refused(predict(model, d[new, old[-1]]), "no column for the reference's `Barcelona`")
refused(predict(model, d[new, ]), "the reference has no point `Athens`")
refused(predict(model, 1:3), "a row of 18 distances")
refused(predict(model, -d[new, old]), "in `newdata`, entry [1, 1]")
refused(pald_model(matrix(c(0, 1, 2, 1, 0, 4, 2, 3, 0), 3)), "only among symmetric")

held_out <- seq(5, 150, 5)
model <- pald_model(iris[-held_out, 1:4], replace(iris$Species[-held_out], 3, NA), count = 3, metric = "euclidean")
placed <- predict(model, iris[held_out, 5:1])
stopifnot(mean(placed$label == iris$Species[held_out]) > 0.9, all(placed$cluster %in% c(1:3, NA)))
file <- tempfile()
saveRDS(model, file)
stopifnot(identical(predict(readRDS(file), iris[held_out, ]), placed))
stopifnot(grepl("120 points", capture.output(model)[1]))
model$format <- 2L
refused(predict(model, iris), "format 2")

scaled <- scale(mtcars[-1, ])
first <- scale(mtcars[1, ], attr(scaled, "scaled:center"), attr(scaled, "scaled:scale"))
stopifnot(all.equal(
  predict(pald_model(mtcars[-1, ], metric = "euclidean", scale = TRUE), mtcars[1, ]),
  predict(pald_model(scaled, metric = "euclidean"), first)
))

# pald_model() wrote these in format 1, from the same arguments.
saved <- readRDS("common/models-format-1.rds")
rows <- seq(1, 150, 10)
stopifnot(
  all.equal(predict(saved$points, iris), predict(pald_model(iris[rows, 1:4], iris$Species[rows], metric = "euclidean"), iris)),
  all.equal(predict(saved$distances, 1:10 * 200), predict(pald_model(UScitiesD), 1:10 * 200))
)

\name{pald_clouds}
\alias{pald_clouds}
\docType{data}
\title{Four clouds of very different density}
\description{
Made-up points in the plane, drawn from four normal distributions. No one cut-off in distance finds all four.
}
\usage{
pald_clouds
}
\format{
A data frame of 190 rows, with the coordinates \code{x} and \code{y} and the \code{cloud} that each point was drawn from.
}
\examples{
points <- pald_clouds[c("x", "y")]
found <- pald(dist(points), layout = as.matrix(points), show_labels = FALSE, only_strong = TRUE)
table(found$clusters, pald_clouds$cloud)
}

\name{dist_cohesion_plot}
\alias{dist_cohesion_plot}
\title{Cohesion against distance}
\description{
Draws a mark for every ordered pair of points, and a line at the threshold. Marks that reach the line are filled, so
a pair that is strong in one direction only has a filled mark and an open one. Pairs within a community have its colour,
pairs across communities are grey, and a point paired with itself is black. Pairs at an infinite
distance are left out.
}
\usage{
dist_cohesion_plot(d, mutual = FALSE, xlim_max = NULL, cex = 1, colors = NULL,
                   weak_gray = FALSE)
}
\arguments{
\item{d}{Distances, as for \code{\link{cohesion_matrix}}.}
\item{mutual}{Whether to show the smaller of each pair's two cohesions.}
\item{xlim_max}{Where the axis of distance ends. The default is the largest finite distance.}
\item{cex}{The size of the marks.}
\item{colors}{A colour for each community, repeated if there are too few.}
\item{weak_gray}{Whether every mark below the line is grey.}
}
\value{
\code{NULL}, invisibly.
}
\examples{
dist_cohesion_plot(eurodist, mutual = TRUE)
}

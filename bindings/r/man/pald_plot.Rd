\name{pald_plot}
\alias{pald_plot}
\alias{pald_report}
\title{Finished plots, and a page to explore}
\description{
\code{pald_plot} draws the plots of the command \code{pald}, which suit large networks too. \code{pald_report} writes one
web page that works offline, with a summary, tables of the groups, and a network in which to look points up.
}
\usage{
pald_plot(d, file = NULL, type = c("network", "distance", "heatmap", "words"),
          title = NULL, groups = NULL, color = c("auto", "community", "cluster"),
          layout = NULL, weak_ties = NULL, show_labels = TRUE, max_ties = NULL,
          mutual = FALSE, points = NULL, width = NULL, dpi = NULL, metric = NULL,
          pca = NULL, scale = FALSE, approximate = FALSE, list_size = NULL,
          seed = NULL, checkpoint = NULL)

pald_report(d, file = NULL, title = NULL, groups = NULL,
            color = c("auto", "community", "cluster"), layout = NULL, metric = NULL,
            pca = NULL, scale = FALSE, approximate = FALSE, list_size = NULL,
            seed = NULL, checkpoint = NULL)
}
\arguments{
\item{d}{Distances, a graph or points, as for \code{\link{pald_network}}. A \code{\link{cohesion_matrix}} serves all but
\code{"distance"}, \code{"words"} and clusters.}
\item{file}{A plot's ends in \code{.svg}, \code{.png} or \code{.pdf}. Without one, a plot is drawn on the current device if the package \pkg{png}
is installed. Otherwise it goes to a temporary file, as a report does, which an interactive session opens.}
\item{type}{The strong ties; cohesion against distance; the cohesion matrix; or the strong neighbours of some \code{points} beside their nearest.}
\item{title}{A line above the picture.}
\item{groups}{A label of your own for each point, or \code{NA}. They set the colours.}
\item{color}{What to colour and arrange by. \code{"auto"} takes \link[=pald_clusters]{clusters} if one community holds most of a large input.}
\item{layout}{Two columns of coordinates, or \code{"force"}. \code{NULL} puts points with two coordinates at those, and others by force.}
\item{weak_ties}{Whether to draw them. \code{NULL} does for up to 300 points.}
\item{show_labels}{Whether to name the points, where there is room.}
\item{max_ties}{The most strong ties to draw. \code{NULL} is all up to 12,000, and else three a point.}
\item{mutual}{For \code{"distance"}: whether to show the smaller of each pair's two cohesions.}
\item{points}{For \code{"words"}: names or numbers of points.}
\item{width, dpi}{In inches, and of a PNG. \code{NULL} suits the device, and for a file is 7 and 200.}
\item{metric, pca, scale, approximate, list_size, checkpoint}{As for \code{\link{pald_network}}. An estimate serves
\code{"network"}, \code{"words"} and the report.}
\item{seed}{Chooses the force layout, and the samples of an estimate. \code{NULL} is 0, and R's own random numbers are not used.}
}
\value{
The path of the file, or \code{NULL} after drawing on a device; invisibly. The file appears only once it is whole.
}
\examples{
pald_plot(pald_clouds[1:2], metric = "euclidean", groups = pald_clouds$cloud)
pald_plot(eurodist, tempfile(fileext = ".svg"), type = "words", points = c("Paris", "Rome"))
pald_report(mtcars, tempfile(fileext = ".html"), metric = "euclidean", scale = TRUE)
}

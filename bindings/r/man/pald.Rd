\name{pald}
\alias{pald}
\alias{plot_community_graphs}
\alias{pald_colors}
\title{The whole analysis, and its picture}
\description{
\code{plot_community_graphs} draws strong ties in the colour of their community, over the other
ties in grey. \code{pald} starts from distances, draws the same, and returns every result.
\code{pald_colors} holds the 24 default colours.
}
\usage{
pald(d, show_plot = TRUE, show_labels = TRUE, only_strong = FALSE, emph_strong = 2,
     edge_width_factor = 50, colors = NULL, layout = NULL, ...)

plot_community_graphs(c, show_labels = TRUE, only_strong = FALSE, emph_strong = 2,
                      edge_width_factor = 50, colors = NULL, ...)

pald_colors
}
\arguments{
\item{d}{Distances, as for \code{\link{cohesion_matrix}}.}
\item{c}{A \code{\link{cohesion_matrix}}.}
\item{show_plot}{Whether to draw.}
\item{show_labels}{Whether to name the points.}
\item{only_strong}{Whether to leave out the ties that are not strong.}
\item{emph_strong}{How many times wider a strong tie is drawn.}
\item{edge_width_factor}{A tie's width is this times its mutual cohesion.}
\item{colors}{A colour for each community, repeated if there are too few.}
\item{layout}{Two columns of coordinates, or an \pkg{igraph} layout function. The default is that of
\code{\link{community_graphs}}.}
\item{...}{For \code{igraph::plot.igraph}, such as \code{layout}, \code{vertex.label} and
\code{vertex.size}. \code{vertex.color.vec} is another name for \code{vertex.color}.
\code{edge.color} colours the strong ties, and \code{edge.width} takes the place of \code{emph_strong}.
An argument with a value for each edge of \code{G}, or of \code{G_strong}, such as \code{edge.label}, follows that graph's order.}
}
\value{
\code{plot_community_graphs} returns \code{NULL}, and \code{pald} a list, both invisibly:
\item{C}{As from \code{\link{cohesion_matrix}}.}
\item{local_depths}{As from \code{\link{local_depths}}.}
\item{clusters}{Each point's community, as a named vector.}
\item{threshold}{As from \code{\link{strong_threshold}}.}
\item{C_strong}{As from \code{\link{cohesion_strong}}.}
\item{G, G_strong, layout}{As from \code{\link{community_graphs}}. Without a plot, the layout is computed only when it is first
read, printed or saved. It is the one that the random seed at the time of the call gives.}
}
\examples{
europe <- pald(eurodist, layout = cmdscale(eurodist))
europe$clusters
plot_community_graphs(europe$C, only_strong = TRUE, vertex.size = 4)
}

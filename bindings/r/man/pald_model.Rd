\name{pald_model}
\alias{pald_model}
\alias{predict.pald_model}
\alias{print.pald_model}
\title{Place new points beside a reference}
\description{
\code{pald_model()} does the work on a reference once. \code{predict()} then places each new point alone, in time that grows as
the square of the reference's size. Its depth and its strong ties are those of a full run on the reference and that point.
Its community, cluster, label and outlier score follow rules that are this package's own.
}
\usage{
pald_model(d, labels = NULL, count = NULL, metric = NULL, pca = NULL, scale = FALSE,
           checkpoint = NULL)

\method{predict}{pald_model}(object, newdata, type = c("points", "ties"), \dots)

\method{print}{pald_model}(x, \dots)
}
\arguments{
\item{d}{Symmetric distances, a graph or, with a \code{metric}, points, as for \code{\link{pald_network}}.}
\item{labels}{A vector with a label for each point, or \code{NA} for none.}
\item{count}{As for \code{\link{pald_clusters}}.}
\item{checkpoint}{As for \code{\link{cohesion_matrix}}.}
\item{metric, pca, scale}{As for \code{\link{pald_network}}. They apply to the new points too.}
\item{object, x}{A model.}
\item{newdata}{A row for each new point, with its coordinates or, if the model has no \code{metric}, its distances to the
reference's points. A vector is one row. Columns are matched by name if both have names, and other columns may then stand beside coordinates.}
\item{type}{Whether to return a row for each new point, or for each of their strong ties.}
\item{\dots}{Not used.}
}
\value{
A model's element \code{points} has the \code{community} and the \code{cluster} of each of the reference's points. It takes 5 bytes
for each entry of the distance matrix, and can be kept with \code{\link{saveRDS}}.

\code{predict()} returns a data frame with \code{point}, \code{depth} and the number of strong \code{ties}; the \code{community} and
\code{cluster} with which those have the most cohesion, or \code{NA}; if there are labels, a \code{label} and its share of the vote as \code{score};
\code{outlier}, which is true for a point without strong ties; and an \code{outlier_score} from 0 to 1.
With \code{type = "ties"} its columns are \code{point}, \code{reference} and \code{cohesion}.
}
\examples{
held_out <- seq(5, 150, 25)
model <- pald_model(iris[-held_out, 1:4], iris$Species[-held_out], metric = "euclidean")
predict(model, iris[held_out, ])
}

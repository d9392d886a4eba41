# The command's plots and its report page, which the library draws.
pald_plot <- function(d, file = NULL, type = c("network", "distance", "heatmap", "words"), title = NULL, groups = NULL,
                      color = c("auto", "community", "cluster"), layout = NULL, weak_ties = NULL, show_labels = TRUE,
                      max_ties = NULL, mutual = FALSE, points = NULL, width = NULL, dpi = NULL,
                      metric = NULL, pca = NULL, scale = FALSE, approximate = FALSE, list_size = NULL, seed = NULL,
                      checkpoint = NULL) {
  type <- match.arg(type)
  check_flag(show_labels, "show_labels")
  check_flag(mutual, "mutual")
  if (!is.null(weak_ties)) check_flag(weak_ties, "weak_ties")
  if (!is.null(max_ties)) check_whole(max_ties, "max_ties", 1, .Machine$integer.max)
  if (!is.null(dpi)) check_whole(dpi, "dpi", 30, 1200)
  if (!is.null(width) && !(is.numeric(width) && isTRUE(width >= 3 & width <= 40))) {
    fail("`width` is ", abridge(width), "; pass the inches, from 3 to 40")
  }
  if (type == "words" && length(points) == 0) fail("`points` is missing; name those whose neighbours are to be drawn")
  if (type != "words" && !is.null(points)) fail("`points` is only for `type = \"words\"`; leave it out")

  on_device <- is.null(file) && requireNamespace("png", quietly = TRUE)
  path <- if (is.null(file)) tempfile("pald", fileext = ".png") else path_of(file, "file")
  if (on_device) {
    on.exit(unlink(path))
    if (is.null(width)) width <- min(max(graphics::par("fin")[1], 3), 40)
    # Devices shrink an image well only by up to a half.
    if (is.null(dpi)) dpi <- min(max(2 * graphics::par("cra")[1] / graphics::par("cin")[1], 30), 600)
  }
  draw(d, title, groups, match.arg(color), layout, points, metric, pca, scale, approximate, list_size, seed, checkpoint, list(
    type = type, file = path, no_labels = !show_labels, max_ties = max_ties, mutual = mutual, width = width, dpi = dpi,
    weak_ties = if (!is.null(weak_ties)) if (weak_ties) "show" else "hide"
  ))
  if (on_device) {
    return(show_image(png::readPNG(path, native = TRUE)))
  }
  if (is.null(file)) show_file(path, " Install the package png to have it drawn on R's own device.")
  invisible(path)
}

pald_report <- function(d, file = NULL, title = NULL, groups = NULL, color = c("auto", "community", "cluster"),
                        layout = NULL, metric = NULL, pca = NULL, scale = FALSE, approximate = FALSE, list_size = NULL,
                        seed = NULL, checkpoint = NULL) {
  path <- if (is.null(file)) tempfile("pald", fileext = ".html") else path_of(file, "file")
  draw(
    d, title, groups, match.arg(color), layout, NULL, metric, pca, scale, approximate, list_size, seed, checkpoint,
    list(type = "report", file = path, command = as_typed(sys.call()))
  )
  if (is.null(file)) show_file(path)
  invisible(path)
}

# Under do.call() a call holds the function and the data themselves, which have no place on the page.
as_typed <- function(call) {
  call[[1]] <- quote(pald_report)
  short <- function(x) if (is.language(x) || is.null(x) || is.atomic(x) && length(x) == 1) x else quote(...)
  deparse1(as.call(lapply(call, short)))
}

draw <- function(d, title, groups, color, layout, points, metric, pca, scale, approximate, list_size, seed, checkpoint, fields) {
  if (!is.null(title)) check_text(title, "title")
  if (!is.null(seed)) check_whole(seed, "seed", 0, 2^53)
  sampling <- sampling_of(approximate, list_size, NULL)
  sampling$seed <- seed # it chooses the force layout too
  from_cohesion <- inherits(d, "cohesion_matrix") && is.null(metric)
  if (from_cohesion && (fields$type %in% c("distance", "words") || color == "cluster")) {
    fail("`d` holds cohesion, and this picture needs distances; pass those that it came from")
  }
  input <- if (from_cohesion) cohesion_input(d) else input_of(d, metric, pca, scale, if (approximate) sampling)
  if (!is.null(groups) && (!is.atomic(groups) || length(groups) != input$n)) {
    fail("`groups` has ", length(groups), " elements; pass a vector with a label, or NA, for each of the ", input$n, " points")
  }
  own_axes <- if (identical(input$dim, 2L) && is.null(pca)) colnames(d)
  compute(
    "draw", input, fields, as.list(sampling), checkpoint_of(checkpoint), layout_of(layout, input$n, own_axes),
    list(
      title = title, color = color, groups = if (!is.null(groups)) as.character(groups),
      point_names = own_names(input), points = numbers_of(points, input$names)
    )
  )
}

cohesion_input <- function(c) {
  n <- check_enough(check_square(c, "d", "pass the cohesion of all pairs of points"))
  list(values = as_doubles(c), n = n, names = point_names(rownames(c), n), is_cohesion = TRUE)
}

layout_of <- function(layout, n, own_axes) {
  if (is.null(layout)) {
    return(list(x_axis = own_axes[1], y_axis = own_axes[2]))
  }
  if (identical(layout, "force")) {
    return(list(layout = layout))
  }
  if (is.data.frame(layout)) layout <- as.matrix(layout)
  if (!is.numeric(layout) || !identical(dim(layout), as.integer(c(n, 2))) || !all(is.finite(layout))) {
    fail("`layout` is not ", n, " rows of two finite numbers; pass those, \"force\", or NULL")
  }
  list(coordinates = as.double(t(layout)), x_axis = colnames(layout)[1], y_axis = colnames(layout)[2])
}

numbers_of <- function(points, names) {
  numbers <- if (is.numeric(points)) match(points, seq_along(names)) else match(as.character(points), names)
  if (anyNA(numbers)) fail("`d` has no point ", some(points[is.na(numbers)]), "; pass names or numbers of its points")
  if (length(numbers) > 0) numbers
}

show_image <- function(image) {
  before <- graphics::par(mar = rep(0, 4))
  on.exit(graphics::par(before))
  graphics::plot.new()
  graphics::plot.window(c(0, ncol(image)), c(0, nrow(image)), xaxs = "i", yaxs = "i", asp = 1)
  graphics::rasterImage(image, 0, 0, ncol(image), nrow(image))
  invisible(NULL)
}

# The option viewer is that of front ends such as RStudio.
show_file <- function(path, advice = NULL) {
  message("Written to ", path, " for this session; pass a `file` to keep it.", advice)
  if (interactive()) getOption("viewer", utils::browseURL)(path)
}

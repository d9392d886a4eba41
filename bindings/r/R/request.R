# What call.c needs for any computation.
request <- function(input, sampling = NULL, argument = "d") {
  c(input, sampling, list(
    library = file.path(getNamespaceInfo("fastpald", "path"), "lib", .Platform$r_arch, "libfastpald.so"),
    threads = count_option("fastpald.threads", .Machine$integer.max),
    memory_limit = count_option("fastpald.memory_limit", 2^62),
    refuse = function(message, bad_input) refuse(message, if (bad_input) argument)
  ))
}

# The library's messages name the fields of its structs.
arguments_of_fields <- c(
  options.approximate = "`approximate = TRUE`", options.list_size = "`list_size`", points.pca = "`pca`"
)

# argument is the one at fault, or NULL.
refuse <- function(message, argument) {
  for (field in names(arguments_of_fields)) {
    message <- gsub(field, arguments_of_fields[[field]], message, fixed = TRUE)
  }
  fail(if (!is.null(argument)) paste0("in `", argument, "`, "), message)
}

# What call.c needs for any computation.
request <- function(input, sampling = NULL) {
  c(input, sampling, list(
    library = file.path(getNamespaceInfo("fastpald", "path"), "lib", .Platform$r_arch, "libfastpald.so"),
    threads = count_option("fastpald.threads", .Machine$integer.max),
    memory_limit = count_option("fastpald.memory_limit", 2^62),
    refuse = refuse
  ))
}

# The library's messages name the fields of its structs.
arguments_of_fields <- c(
  options.approximate = "`approximate = TRUE`", options.list_size = "`list_size`", points.pca = "`pca`"
)

refuse <- function(message, bad_input) {
  for (field in names(arguments_of_fields)) {
    message <- gsub(field, arguments_of_fields[[field]], message, fixed = TRUE)
  }
  fail(if (bad_input) "in `d`, ", message)
}

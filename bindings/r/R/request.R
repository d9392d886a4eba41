# Every call into the library goes through here. job is one of src/jobs.h, and ... are lists of further fields.
# Distances that it refuses are mended as the command mends them, if they can be, and tried again.
compute <- function(job, input, ..., argument = "d") {
  run <- function(job, ...) {
    asked <- request(job, input, argument, ...)
    if (.Call(C_library_inherited)) ask_helper(asked) else .Call(C_compute, asked)
  }
  tryCatch(run(job, ...), pald_bad_input = function(refusal) {
    if (!is_stored(input)) stop(refusal)
    mended <- run("mend")
    for (note in strsplit(mended$notes, "\n")[[1]]) message("In `", argument, "`, ", note)
    input$values <<- mended$values
    run(job, ...)
  })
}

checkpoint_of <- function(checkpoint) if (!is.null(checkpoint)) list(checkpoint = path_of(checkpoint, "checkpoint"))

installed_at <- function() getNamespaceInfo("fastpald", "path")

# What call.c needs for any computation. argument is the one to blame for bad input.
request <- function(job, input, argument, ...) {
  c(input[names(input) != "names"], ..., list(
    job = job, argument = argument,
    library = file.path(installed_at(), "lib", .Platform$r_arch, "libfastpald.so"),
    isa = if (nzchar(Sys.getenv("PALD_ISA"))) Sys.getenv("PALD_ISA"), # Go does not see Sys.setenv(), but a helper would
    threads = count_option("fastpald.threads", .Machine$integer.max),
    memory_limit = count_option("fastpald.memory_limit", 2^62)
  ))
}

# The library's messages name the fields of its structs.
arguments_of_fields <- c(
  options.approximate = "`approximate = TRUE`", options.list_size = "`list_size`", points.pca = "`pca`",
  points.scale = "`scale`", options.checkpoint = "`checkpoint`"
)

# argument is the one at fault, or NULL.
refuse <- function(message, argument) {
  for (field in names(arguments_of_fields)) {
    message <- gsub(field, arguments_of_fields[[field]], message, fixed = TRUE)
  }
  if (is.null(argument)) fail(message)
  stop(errorCondition(paste0("in `", argument, "`, ", message), class = c("pald_bad_input", "simpleError")))
}

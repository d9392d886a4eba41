# A process forked after the first computation lacks the library's threads. It starts a helper, a fresh
# R process that keeps computing for it. The helper ends when the socket between them closes, as it does
# however the forked process ends.
helper <- new.env()

ask_helper <- function(request) {
  answer <- NULL
  # After an interrupt the helper is still at work, or a message is half sent.
  on.exit(if (is.null(answer)) stop_helper())
  if (!identical(helper$owner, Sys.getpid())) start_helper()
  .Call(C_helper_send, request)
  answer <- .Call(C_helper_receive)
  for (condition in answer$warnings) warning(condition)
  if (inherits(answer$value, "error")) stop(answer$value)
  answer$value
}

start_helper <- function() {
  stop_helper() # one that was inherited belongs to the parent
  command <- c(
    file.path(R.home("bin"), "Rscript"), "--vanilla", "--default-packages=NULL",
    "-e", "loadNamespace('fastpald',commandArgs(TRUE))$serve()", dirname(installed_at())
  )
  .Call(C_helper_start, command, as.integer(list.files("/dev/fd")))
  helper$owner <- Sys.getpid()
}

stop_helper <- function() {
  helper$owner <- NULL
  .Call(C_helper_stop)
}

serve <- function() {
  unlink(tempdir(), recursive = TRUE) # now, since it may be killed
  .Call(C_helper_serve)
  try(repeat .Call(C_helper_send, answer_to(.Call(C_helper_receive))), silent = TRUE)
  invisible(NULL)
}

answer_to <- function(request) {
  force(request)
  warnings <- list()
  keep <- function(condition) {
    warnings <<- c(warnings, list(condition))
    invokeRestart("muffleWarning")
  }
  value <- tryCatch(withCallingHandlers(.Call(C_compute, request), warning = keep), error = identity)
  list(value = value, warnings = warnings)
}

# Returns what an estimate is made with, or NULL for the exact result.
sampling_of <- function(approximate, list_size, seed) {
  check_flag(approximate, "approximate")
  given <- c("list_size", "seed")[c(!is.null(list_size), !is.null(seed))]
  if (!approximate && length(given) > 0) {
    fail("`", given[1], "` is only for an estimate; add `approximate = TRUE`, or leave it out")
  }
  if (!is.null(list_size)) check_whole(list_size, "list_size", 16, 16384)
  if (!is.null(seed)) check_whole(seed, "seed", 0, 2^53)
  if (approximate) list(approximate = TRUE, list_size = list_size, seed = if (is.null(seed)) 0 else seed)
}

# found is NULL for an exact result.
approximation_of <- function(found, sampling) if (!is.null(found)) c(found, sampling["seed"])

say_estimated <- function(approximation) {
  cat(sprintf("An estimate, with cohesion off by about %.2g%% of the threshold.\n", 100 * approximation$error))
}

with_commas <- function(count) formatC(count, format = "d", big.mark = ",")

# Runs the programs in the file `batch` as Rscript would, and marks how each of their parts ended.
local(envir = new.env(parent = baseenv()), {
  text <- readChar("batch", file.size("batch"), useBytes = TRUE)
  Encoding(text) <- "UTF-8"
  options(device = function(...) grDevices::pdf(NULL))
  settings <- options()
  run <- function(part) {
    for (statement in parse(text = part, keep.source = FALSE)) {
      result <- withVisible(eval(statement, globalenv()))
      if (result$visible) eval(quote(base::print(x)), list(x = result$value), globalenv())
    }
    "finished"
  }
  for (program in strsplit(text, "\002", fixed = TRUE)[[1]]) {
    for (part in strsplit(program, "\001", fixed = TRUE)[[1]]) {
      status <- tryCatch(run(part), error = function(error) "failed")
      while (sink.number() > 0) sink()
      cat("\034", status, "\n", sep = "")
    }
    rm(list = ls(globalenv(), all.names = TRUE), envir = globalenv())
    options(settings)
    RNGkind("default", "default", "default")
    invisible(Sys.setlocale("LC_ALL", Sys.getenv("LC_ALL")))
  }
})

# Writes the examples of the help pages for the functions named in the arguments, a file for a page.
wanted <- commandArgs(trailingOnly = TRUE)
for (package in c("base", "stats", "utils")) for (page in tools::Rd_db(package)) {
  part <- function(tag) unlist(page[vapply(page, attr, "", "Rd_tag") == tag])
  if (!any(part("\\alias") %in% wanted) || is.null(part("\\examples"))) next
  file <- tempfile()
  tools::Rd2ex(page, file, commentDonttest = TRUE)
  statements <- vapply(attr(parse(file, keep.source = TRUE), "srcref"), function(it) paste(as.character(it), collapse = "\n"), "")
  if (length(statements) > 0) cat(statements, sep = "\001", file = paste0(make.names(part("\\name")), ".page"))
}

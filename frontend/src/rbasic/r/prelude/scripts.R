# What a script has around it: the clock, its input, the machine and the variables of its process.

.started <- .clock()
proc.time <- function() {
  elapsed <- round(.clock() - .started, 3)
  structure(c(user.self = elapsed, sys.self = 0, elapsed = elapsed, user.child = 0, sys.child = 0), class = "proc_time")
}
print.proc_time <- function(x, ...) {
  print(setNames(round(unclass(x)[1:3], 3), c("user", "system", "elapsed")))
  invisible(x)
}
system.time <- function(expr, gcFirst = TRUE) {
  before <- proc.time()
  expr()
  proc.time() - before
}
# A moment is good for subtracting from another, and nothing else.
Sys.time <- function() structure(.clock(), class = c("POSIXct", "POSIXt"))
print.POSIXct <- function(x, ...) .refuse("printing of dates")
format.POSIXct <- function(x, ...) .refuse("'format' of dates")
as.character.POSIXct <- function(x, ...) .refuse("'as.character' of dates")
`-.POSIXt` <- function(e1, e2) {
  if (inherits(e2, "POSIXt")) difftime(e1, e2) else structure(as.numeric(e1) - e2, class = class(e1))
}
.spans <- c(secs = 1, mins = 60, hours = 3600, days = 86400)
difftime <- function(time1, time2, tz = "", units = "auto") {
  if (!inherits(time1, "POSIXt") || !inherits(time2, "POSIXt")) .refuse("'difftime' of dates")
  seconds <- as.numeric(time1) - as.numeric(time2)
  units <- if (units == "auto") names(.spans)[max(1, sum(abs(seconds) >= .spans))] else match.arg(units, names(.spans))
  structure(seconds / .spans[[units]], class = "difftime", units = units)
}
as.numeric.difftime <- function(x, units = attr(x, "units")) {
  as.vector(x) * .spans[[attr(x, "units")]] / .spans[[match.arg(units, names(.spans))]]
}
as.double.difftime <- function(x, ...) as.numeric.difftime(x, ...)
units <- function(x) attr(x, "units")
format.difftime <- function(x, ...) paste(format(as.vector(x), ...), attr(x, "units"))
print.difftime <- function(x, ...) {
  cat("Time difference of ", format(x, ...), "\n", sep = "")
  invisible(x)
}
gc <- function(...) invisible(NULL)

readline <- function(prompt = "") {
  cat(prompt, "\n", sep = "")
  ""
}
scan <- function(file = "", what = double(), nmax = -1, n = -1, sep = "", quote = "'\"", dec = ".", skip = 0, nlines = 0,
                 na.strings = "NA", ..., strip.white = FALSE, quiet = FALSE, text = NULL) {
  if (dec != "." || ...length() > 0) .refuse(paste0("argument '", c(...names(), "dec")[1], "' of 'scan'"))
  if (is.null(text) && identical(file, "")) .refuse("'scan' of the script's own text")
  if (is.list(what)) {
    fields <- scan(file, "", nmax * length(what), n, sep, quote, dec, skip, nlines, na.strings, strip.white = strip.white, quiet = TRUE, text = text)
    if (length(fields) %% length(what) != 0) .refuse("'scan' of records that are not whole")
    what[] <- Map(function(kind, at) if (!is.null(kind)) as.vector(matrix(fields, length(what))[at, ], typeof(kind)), what, seq_along(what))
    return(what)
  }
  if (!is.null(text)) file <- textConnection(text)
  readLines(file, skip)
  if (is.null(quote) || sep == "\n") quote <- ""
  quoted <- paste0(sprintf("%1$s[^%1$s]*%1$s|", strsplit(quote, "")[[1]]), collapse = "")
  fields_of <- function(lines) {
    lines <- lines[nzchar(trimws(lines))]
    has_quotes <- nzchar(quote) && any(grepl(paste0("[", quote, "]"), lines))
    if (!has_quotes) return(if (sep == "") strsplit(trimws(lines), "[ \t]+") else strsplit(paste0(lines, sep), sep, fixed = TRUE))
    if (sep != "") .refuse("'scan' of quoted fields with a separator")
    found <- unlist(regmatches(lines, gregexpr(paste0(quoted, "[^ \t]+"), lines, perl = TRUE)))
    sub(paste0("^([", quote, "])(.*)\\1$"), "\\2", found, perl = TRUE)
  }
  most <- max(n, nmax)
  fields <- if (most <= 0) as.character(unlist(fields_of(readLines(file, if (nlines > 0) nlines else -1)))) else character()
  while (length(fields) < most && length(line <- readLines(file, 1)) > 0) fields <- c(fields, unlist(fields_of(line)))
  if (most > 0 && length(fields) > most) {
    .push.back(file, paste(fields[-seq_len(most)], collapse = if (sep == "") " " else sep))
    fields <- fields[seq_len(most)]
  }
  if (strip.white) fields <- trimws(fields)
  fields[fields %in% na.strings] <- NA
  values <- suppressWarnings(as.vector(fields, typeof(what)))
  wrong <- fields[is.na(values) & !is.na(fields) & nzchar(fields)]
  if (length(wrong) > 0) stop("scan() expected '", if (is.double(what)) "a real" else "an integer", "', got '", wrong[1], "'")
  if (!quiet) cat("Read ", length(values), if (length(values) == 1) " item\n" else " items\n", sep = "", file = stderr())
  values
}
.Machine <- list(
  double.eps = 2^-52, double.neg.eps = 2^-53, double.xmin = 2^-1022, double.xmax = 1.7976931348623157e308, double.base = 2L,
  double.digits = 53L, double.rounding = 5L, double.guard = 0L, double.ulp.digits = -52L, double.neg.ulp.digits = -53L,
  double.exponent = 11L, double.min.exp = -1022L, double.max.exp = 1024L, integer.max = 2147483647L, sizeof.long = 8L,
  sizeof.longlong = 8L, sizeof.longdouble = 16L, sizeof.pointer = 8L, sizeof.time_t = 8L, longdouble.eps = 2^-63,
  longdouble.neg.eps = 2^-64, longdouble.digits = 64L, longdouble.rounding = 5L, longdouble.guard = 0L,
  longdouble.ulp.digits = -63L, longdouble.neg.ulp.digits = -64L, longdouble.exponent = 15L, longdouble.min.exp = -16382L,
  longdouble.max.exp = 16384L)
write <- function(x, file = "data", ncolumns = if (is.character(x)) 1 else 5, append = FALSE, sep = " ") {
  cat(x, file = file, sep = c(rep(sep, ncolumns - 1), "\n"))
}

# A script cannot read what its process has inherited, which may be secret. It can set variables for itself.
.process <- new.env()
Sys.setenv <- function(...) {
  given <- list(...)
  if (is.null(names(given)) || !all(nzchar(names(given)))) stop("all arguments must be named")
  list2env(lapply(given, as.character), .process)
  invisible(rep(TRUE, length(given)))
}
Sys.unsetenv <- function(x) {
  for (name in x) assign(name, NULL, envir = .process)
  invisible(rep(TRUE, length(x)))
}
Sys.getenv <- function(x = NULL, unset = "", names = NA) {
  if (is.null(x)) .refuse("'Sys.getenv' without a name")
  one <- function(name) {
    if (!(name %in% ls(.process, all.names = TRUE)) && (.is.inherited(name) || startsWith(name, "R_"))) {
      .refuse(paste0("'Sys.getenv' of the inherited variable '", name, "'"))
    }
    as.character(c(.process[[name]], unset)[1])
  }
  vapply(x, one, "", USE.NAMES = if (is.na(names)) length(x) > 1 else names)
}
RNGversion <- function(vstr) {
  version <- sum(as.numeric(strsplit(vstr, ".", fixed = TRUE)[[1]][1:2]) * c(100, 1))
  if (version < 107) .refuse("'RNGversion' before 1.7")
  RNGkind("Mersenne-Twister", "Inversion", if (version < 306) "Rounding" else "Rejection")
}

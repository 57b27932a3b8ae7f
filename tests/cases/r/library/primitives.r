#!/usr/bin/env Rscript
sin; `+`; `!`; `%/%`; `<=`; `%*%`; c(sum, log); list(f = round); signif; rep; c; length; is.na; `|`; cumsum; as.integer; dim; log1p

#!/usr/bin/env Rscript
warnings(); suppressWarnings(warning("muffled")); is.null(warnings())

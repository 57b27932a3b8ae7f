numeric(NA)

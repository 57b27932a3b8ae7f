start <- as.numeric(Sys.time())
start > 1.6e9; as.numeric(Sys.time()) - start < 60

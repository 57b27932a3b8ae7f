numeric(1e15)

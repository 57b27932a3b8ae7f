numeric(1:2)

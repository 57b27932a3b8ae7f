sprintf("%f", "a")

pmin()

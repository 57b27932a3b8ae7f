numeric(-1)

if (logical(0)) 1

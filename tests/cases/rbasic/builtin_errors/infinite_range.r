1:Inf

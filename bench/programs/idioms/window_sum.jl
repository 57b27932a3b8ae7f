function main()
    n = 60
    g = reshape(Float64.((1:n*n) .* 7919 .% 11 .< 4), n, n)
    for t in 1:500
        h = copy(g)
        for i in 2:n-1, j in 2:n-1
            k = sum(g[i-1:i+1, j-1:j+1]) - g[i, j]
            h[i, j] = k == 3 || (k == 2 && g[i, j] == 1)
        end
        g = h
    end
    sum(g)
end

function main()
    n = 500
    a = reshape(sin.(Float64.(1:n*n) .^ 2), n, n) + [50.0 * (i == j) for i in 1:n, j in 1:n]
    for k in 1:n-1, i in k+1:n
        a[i, :] = a[i, :] - a[i, k] / a[k, k] * a[k, :]
    end
    round(sum(a[i, i] for i in 1:n), digits = 2)
end

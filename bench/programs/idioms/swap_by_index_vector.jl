function main()
    x = Float64.((1:4000) .* 7919 .% 4001)
    n = length(x)
    for i in 1:n-1, j in 1:n-i
        if x[j] > x[j+1]
            x[[j, j + 1]] = x[[j + 1, j]]
        end
    end
    sum(x[1:10])
end

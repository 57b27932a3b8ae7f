function selection_sort(x)
    n = length(x)
    for i in 1:n-1
        j = i - 1 + argmin(x[i:n])
        x[[i, j]] = x[[j, i]]
    end
    x
end
main() = sum(sum(selection_sort(Float64.((1:60) .* k .% 1009))[1:3]) for k in 1:30000)

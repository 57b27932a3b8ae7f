function main()
    n, width = 1000000, 20
    x, level, spread = Float64.((1:n) .* 7919 .% 1009), zeros(n), zeros(n)
    for i in width:n
        window = x[i-width+1:i]
        level[i] = sum(window) / width
        spread[i] = maximum(window) - minimum(window)
    end
    round(sum(level) / n, digits = 3), sum(spread)
end

function main()
    m = reshape(Float64.((1:4000000) .* 7919 .% 1009), 200000, :)
    s = 0.0
    for k in 1:5
        s += sum(map(maximum, eachrow(m))) + sum(map(r -> sum(r .^ 2), eachrow(m))) + sum(sum(m, dims = 2))
    end
    round(s, sigdigits = 6)
end

function main()
    n = 5000
    data = reshape(sin.(Float64.(1:n*12) .^ 2), n, 12)
    label = data[:, 1] + data[:, 2] .> data[:, 3]
    w = zeros(12)
    for epoch in 1:300, i in 1:n
        x = data[i, :]
        p = 1 / (1 + exp(-sum(w .* x)))
        w = w - 0.01 * (p - label[i]) * x
    end
    round.(w[1:3], digits = 3)
end

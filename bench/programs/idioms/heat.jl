function main()
    n = 100
    u, inner = [100; zeros(n - 1)], 2:n-1
    for t in 1:1000000
        u[inner] = u[inner] .+ 0.001 .* (u[inner .- 1] .- 2 .* u[inner] .+ u[inner .+ 1])
    end
    round(sum(u), digits = 3)
end

function main()
    n = 20
    position, velocity = reshape(10 * sin.((1:3n) .^ 2), n, 3), zeros(n, 3)
    for step in 1:20000
        for i in 1:n-1, j in i+1:n
            d = position[j, :] - position[i, :]
            pull = 0.0001 * d / sqrt(sum(d .^ 2) + 1)^3
            velocity[i, :] += pull
            velocity[j, :] -= pull
        end
        position += 0.0001 * velocity
    end
    round(sum(velocity .^ 2), digits = 4)
end

f(y) = [10 * (y[2] - y[1]), y[1] * (20 - y[3]) - y[2], y[1] * y[2] - 8 / 3 * y[3]]
function main()
    y, h = [1.0, 1, 1], 0.001
    for i in 1:1000000
        k1 = f(y); k2 = f(y + h / 2 * k1); k3 = f(y + h / 2 * k2); k4 = f(y + h * k3)
        y = y + h / 6 * (k1 + 2 * k2 + 2 * k3 + k4)
    end
    round.(y, digits = 3)
end

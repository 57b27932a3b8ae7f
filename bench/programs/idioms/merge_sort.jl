function merge2(a, b)
    r = zeros(length(a) + length(b))
    i = j = 1
    for k in eachindex(r)
        if j > length(b) || (i <= length(a) && a[i] <= b[j])
            r[k] = a[i]; i += 1
        else
            r[k] = b[j]; j += 1
        end
    end
    r
end
function ms(x)
    n = length(x)
    n < 2 ? x : merge2(ms(x[1:n÷2]), ms(x[n÷2+1:n]))
end
main() = sum(ms(Float64.((1:1000000) .* 7919 .% 1000003))[1:10])

function qs(v)
    length(v) <= 1 && return v
    p, r = v[1], v[2:end]
    [qs(r[r .< p]); p; qs(r[r .>= p])]
end
main() = sum(qs(Float64.((1:1000000) .* 7919 .% 1000003))[1:10])

//! `a * b + c` with one rounding, on processors with an instruction for it and on those without.

/// A way to compute it. Each gives the same bits, short of overflow and underflow.
pub(super) trait Fused {
    fn fma(a: f64, b: f64, c: f64) -> f64;
}

/// The instruction, in code that is compiled for it. Elsewhere it is a slow call, and always right.
pub(super) struct Native;

impl Fused for Native {
    #[inline(always)]
    fn fma(a: f64, b: f64, c: f64) -> f64 {
        a.mul_add(b, c)
    }
}

/// Plain arithmetic without branches, by the method of Boldo and Melquiond: the product and the sum
/// are split exactly, and their two errors are added with rounding to odd.
#[cfg(any(target_arch = "x86_64", test))]
pub(super) struct Emulated;

#[cfg(any(target_arch = "x86_64", test))]
impl Fused for Emulated {
    #[inline(always)]
    fn fma(a: f64, b: f64, c: f64) -> f64 {
        use super::wide::Wide;
        let halves = |x: f64| {
            let scaled = x * ((1 << 27) + 1) as f64;
            let high = scaled - (scaled - x);
            (high, x - high)
        };
        let (product, (a1, a2), (b1, b2)) = (a * b, halves(a), halves(b));
        let product_error = (((a1 * b1 - product) + a1 * b2) + a2 * b1) + a2 * b2;
        let Wide(sum, sum_error) = Wide::sum(c, product);
        let Wide(error, rest) = Wide::sum(sum_error, product_error);
        let is_inexact = u64::from(rest != 0.0);
        let truncated = error.to_bits() - ((error.to_bits() ^ rest.to_bits()) >> 63 & is_inexact);
        sum + f64::from_bits(truncated | is_inexact)
    }
}

/// Evaluates `$body` with `$fused` as the best way that the processor has, in a function of these
/// arguments. With `simd`, it is compiled for each width of vector.
macro_rules! with_fused {
    (|$fused:ident, $($name:ident: $type:ty),*| -> $result:ty $body:block) => {{
        #[cfg_attr(target_arch = "x86_64", target_feature(enable = "fma"))]
        unsafe fn native($($name: $type),*) -> $result {
            type $fused = $crate::elementary::fused::Native;
            $body
        }
        #[cfg(target_arch = "x86_64")]
        if !is_x86_feature_detected!("fma") {
            #[cold]
            fn emulated($($name: $type),*) -> $result {
                type $fused = $crate::elementary::fused::Emulated;
                $body
            }
            return emulated($($name),*);
        }
        // SAFETY: the processor has the instruction.
        unsafe { native($($name),*) }
    }};
    (simd |$fused:ident, $($name:ident: $type:ty),*| $body:block) => {{
        $crate::simd::widest!(|$($name: $type),*| {
            type $fused = $crate::elementary::fused::Native;
            $body
        }, else {
            with_fused!(|$fused, $($name: $type),*| -> () $body)
        })
    }};
}
pub(super) use with_fused;

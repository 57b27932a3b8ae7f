//! Loops that are compiled for several widths of SIMD vector, and run at the processor's.

/// How many bits its vectors have. The wide ones count only if it has fused multiply-add too.
#[cfg(target_arch = "x86_64")]
#[inline]
pub(crate) fn bits() -> usize {
    use std::arch::is_x86_feature_detected as has;
    match has!("avx2") && has!("fma") {
        true if has!("avx512f") && has!("avx512dq") && has!("avx512vl") && has!("avx512bw") => 512,
        true => 256,
        false => 128,
    }
}

/// Runs `$body` as a function of these variables that is compiled for wide vectors, or without such
/// runs `$narrow`. All that the body calls should be inlined.
macro_rules! widest {
    (|$($name:ident: $type:ty),*| $body:block) => {
        $crate::simd::widest!(|$($name: $type),*| $body, else $body)
    };
    (|$($name:ident: $type:ty),*| $body:block, else $narrow:block) => {{
        #[cfg(target_arch = "x86_64")]
        {
            #[target_feature(enable = "avx512f,avx512dq,avx512vl,avx512bw")]
            fn avx512($($name: $type),*) $body
            #[target_feature(enable = "avx2,fma")]
            fn avx2($($name: $type),*) $body
            match $crate::simd::bits() {
                // SAFETY: the processor has the instructions.
                512 => unsafe { avx512($($name),*) },
                // SAFETY: likewise.
                256 => unsafe { avx2($($name),*) },
                _ => $narrow,
            }
        }
        #[cfg(not(target_arch = "x86_64"))]
        $narrow
    }};
}
pub(crate) use widest;

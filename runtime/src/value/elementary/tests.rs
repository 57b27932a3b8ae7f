//! Holds the functions against series that are summed in long integers.

use super::*;
use dashu_int::IBig;
use dashu_int::ops::{Abs, BitTest, UnsignedAbs};
use fastrand::Rng;
use std::sync::LazyLock;

/// How many bits the reference has after the point.
const BITS: usize = 256;
/// As many as it takes to reduce the largest double by π.
const PI_BITS: usize = 1024 + 2 * BITS;
const SAMPLES: usize = 3000;

/// An integer times a power of two.
type Exact = (IBig, isize);

fn exact(x: f64) -> Exact {
    let (field, fraction) = ((x.abs().to_bits() >> 52) as isize, x.to_bits() & ((1 << 52) - 1));
    let integer = IBig::from(fraction | u64::from(field != 0) << 52);
    (integer * x.signum() as i64, field.max(1) - 1075)
}

fn fixed((integer, exponent): Exact, bits: isize) -> IBig {
    let shift = exponent + bits;
    if shift < 0 { integer >> shift.unsigned_abs() } else { integer << shift as usize }
}

/// atan x if `sign` is -1, and atanh x if it is 1.
fn inverse_tangent(x: IBig, sign: i32, bits: usize) -> IBig {
    let factor = (&x * &x * sign) >> bits;
    let powers = std::iter::successors(Some(x), |power| Some((power * &factor) >> bits));
    let powers = powers.take_while(|power| power.abs() > IBig::ONE);
    powers.zip((1..).step_by(2)).map(|(power, n): (IBig, u32)| power / n).sum()
}

static PI: LazyLock<IBig> = LazyLock::new(|| {
    let atan = |inverse: u32| inverse_tangent((IBig::ONE << PI_BITS) / inverse, -1, PI_BITS);
    atan(5) * 16 - atan(239) * 4
});
static LN_2: LazyLock<IBig> =
    LazyLock::new(|| inverse_tangent((IBig::ONE << BITS) / 3, 1, BITS) * 2);

/// The sum of x^n / n!, each times the weight for n modulo 4.
fn series(x: &IBig, weights: [i32; 4]) -> IBig {
    let (mut sum, mut term) = (IBig::ZERO, IBig::ONE << BITS);
    for n in 0..100 {
        sum += &term * weights[n % 4];
        term = ((term * x) >> BITS) / (n + 1);
    }
    sum
}

fn true_exp(x: IBig) -> Exact {
    let doublings = &x / &*LN_2;
    let power = series(&(x - &doublings * &*LN_2), [1; 4]);
    (power, isize::try_from(doublings).unwrap() - BITS as isize)
}

fn true_log(x: f64) -> IBig {
    let (integer, exponent) = exact(x);
    let length = (&integer).unsigned_abs().bit_len();
    let (z, one) = (integer << (BITS - length), IBig::ONE << BITS);
    inverse_tangent(((&z - &one) << BITS) / (z + one), 1, BITS) * 2
        + &*LN_2 * (exponent + length as isize)
}

fn true_circular(x: f64, weights: [i32; 4]) -> Exact {
    let angle = (fixed(exact(x), PI_BITS as isize) % (&*PI * 2)) >> (PI_BITS - BITS);
    (series(&angle, weights), -(BITS as isize))
}

#[track_caller]
fn assert_near(result: f64, truth: Exact, arguments: impl std::fmt::Debug) {
    assert!(result.is_finite(), "{result} at {arguments:?}");
    let (integer, exponent) = exact(result);
    let thousandths = ((fixed(truth, 20 - exponent) - (integer << 20)).abs() * 1000_u32) >> 20;
    assert!(thousandths < IBig::from(550), "{thousandths} thousandths of an ulp at {arguments:?}");
}

fn between(random: &mut Rng, low: f64, high: f64) -> f64 {
    low + (high - low) * random.f64()
}

/// A number whose exponent, rather than itself, is uniform between two positive ones.
fn of_any_size(random: &mut Rng, low: f64, high: f64) -> f64 {
    f64::from_bits(random.u64(low.to_bits()..=high.to_bits()))
}

fn sign(random: &mut Rng) -> f64 {
    if random.bool() { 1.0 } else { -1.0 }
}

fn samples<T, const N: usize>(draw: impl Fn(&mut Rng) -> [T; N]) -> impl Iterator<Item = T> {
    let mut random = Rng::with_seed(1);
    (0..SAMPLES).flat_map(move |_| draw(&mut random))
}

#[test]
fn exponentials_are_accurate() {
    let draw = |it: &mut Rng| {
        let small = sign(it) * of_any_size(it, 1e-20, 10.0);
        [between(it, -746.0, 709.78), between(it, -712.0, -705.0), small]
    };
    samples(draw).for_each(|x| assert_near(exp(x), true_exp(fixed(exact(x), BITS as isize)), x));
}

#[test]
fn logarithms_are_accurate() {
    let draw = |it: &mut Rng| {
        let near_one = 1.0 + sign(it) * of_any_size(it, 1e-15, 0.5);
        let subnormal = of_any_size(it, 5e-324, 1e-308);
        [of_any_size(it, 5e-324, f64::MAX), between(it, 0.98, 1.02), near_one, subnormal]
    };
    samples(draw).for_each(|x| assert_near(log(x), (true_log(x), -(BITS as isize)), x));
}

#[test]
fn sines_and_cosines_are_accurate() {
    let draw = |it: &mut Rng| {
        let quarters = of_any_size(it, 1.0, 1e7).round() * std::f64::consts::FRAC_PI_2;
        let near_zero = quarters + sign(it) * of_any_size(it, 1e-16, 0.1);
        let sizes = [of_any_size(it, 1e-12, 1e7), of_any_size(it, 1e6, f64::MAX)];
        [between(it, 0.0, 7.0), near_zero, sizes[0], sizes[1]].map(|x| x * sign(it))
    };
    let nearest_to_a_zero = 6_381_956_970_095_103.0 * 2_f64.powi(797);
    for x in samples(draw).chain([std::f64::consts::PI, nearest_to_a_zero, f64::MAX]) {
        assert_near(sin(x), true_circular(x, [0, 1, 0, -1]), x);
        assert_near(cos(x), true_circular(x, [1, 0, -1, 0]), x);
    }
}

#[test]
fn powers_are_accurate() {
    let draw = |it: &mut Rng| {
        let near_one = 1.0 + sign(it) * of_any_size(it, 1e-15, 0.5);
        let bases = [of_any_size(it, 5e-324, f64::MAX), between(it, 0.98, 1.02), near_one];
        bases.map(|x| (x, between(it, -746.0, 709.0) / log(x)))
    };
    for (x, y) in samples(draw) {
        let (integer, exponent) = exact(y);
        assert_near(pow(x, y), true_exp(fixed((true_log(x) * integer, exponent), 0)), (x, y));
    }
}

#[test]
fn whole_results_are_exact() {
    for base in (-100_i64..=100).filter(|base| base.abs() > 1) {
        let powers = std::iter::successors(Some(1), |power: &i64| power.checked_mul(base));
        for (power, n) in powers.take_while(|power: &i64| power.abs() < 1 << 53).zip(0..) {
            assert_eq!(pow(base as f64, f64::from(n)), power as f64);
        }
    }
    assert_eq!([log(8.0) / log(2.0), log(1.0), exp(0.0), cos(0.0)], [3.0, 0.0, 1.0, 1.0]);
    assert_eq!([pow(2.0, -1074.0), pow(10.0, 22.0), exp(1.0)], [5e-324, 1e22, std::f64::consts::E]);
}

/// The numbers at which a function has a limit, or leaves its domain.
fn edges() -> Vec<f64> {
    let sizes = [0.0, 5e-324, 1.0, 1e300, f64::MAX, f64::INFINITY, f64::NAN];
    sizes.into_iter().flat_map(|size| [size, -size]).collect()
}

fn bits(x: f64) -> Option<u64> {
    (!x.is_nan()).then_some(x.to_bits())
}

/// C defines these results, so every system's library has them.
#[test]
fn limits_are_those_of_c() {
    let is_defined = |x: f64| !x.is_normal() || x.abs() == 1.0;
    for x in edges() {
        for (ours, theirs) in
            [(exp(x), x.exp()), (log(x), x.ln()), (sin(x), x.sin()), (cos(x), x.cos())]
        {
            assert!(!is_defined(theirs) || bits(ours) == bits(theirs), "{ours} at {x}");
        }
        for y in edges().into_iter().chain([0.5, -0.5, 3.0, -3.0, 4.0]) {
            for (x, y) in [(x, y), (y, x)] {
                let theirs = if x.is_nan() || y.is_nan() { f64::NAN } else { x.powf(y) };
                assert!(!is_defined(theirs) || bits(pow(x, y)) == bits(theirs), "{x} ^ {y}");
            }
        }
    }
}

#[test]
fn vectors_have_the_bits_of_scalars() {
    let draw = |it: &mut Rng| {
        [f64::from_bits(it.u64(..)), between(it, -800.0, 800.0), it.f64(), it.i8(..).into()]
    };
    let all: Vec<f64> = samples(draw).chain(edges()).collect();
    let mut others = all.clone();
    Rng::with_seed(2).shuffle(&mut others);
    let check = |on_all: &dyn Fn(&mut [f64]), on_one: &dyn Fn(f64, f64) -> f64| {
        let mut results = all.clone();
        on_all(&mut results);
        for ((&x, &y), result) in all.iter().zip(&others).zip(results) {
            assert_eq!(bits(result), bits(on_one(x, y)), "{x}, {y}");
        }
    };
    for function in [exp, log, sin, cos] {
        check(&|all| apply_all(function, all), &|x, _| function(x));
    }
    check(&|all| pow_all(all, &others), &pow);

    // So do processors that have no fused multiply-add.
    use fused::Emulated;
    check(&|all| Exponential::at_all::<Emulated>(all), &|x, _| exp(x));
    check(&|all| Logarithm::at_all::<Emulated>(all), &|x, _| log(x));
    check(&|all| Sine::at_all::<Emulated>(all), &|x, _| sin(x));
    check(&|all| Cosine::at_all::<Emulated>(all), &|x, _| cos(x));
    check(&|all| pow_all(all, &others), &power::of_one::<Emulated>);
}

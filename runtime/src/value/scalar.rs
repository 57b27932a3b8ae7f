//! What operators and functions mean on single doubles, where every NaN is NULL. Scalars, whole
//! vectors, fused loops and native code all take their results from here.

use super::elementary;
use crate::Truth;
use poliz_ir::{Arith, Compare};

/// Whole numbers up to this magnitude are doubles, and so is arithmetic on them exact.
pub const MAX_EXACT: i64 = 1 << f64::MANTISSA_DIGITS;

/// The NaN that stands for a missing number. R tells it from the others by its low bits, which
/// arithmetic carries along.
pub const NA: f64 = f64::from_bits(0x7FF8_0000_0000_07A2);

/// The largest of R's integers, and negated the least.
pub const MAX_INTEGER: i64 = i32::MAX as i64;

/// The integer that `number` is, if it is one within [`MAX_EXACT`]. Minus zero counts as zero.
#[inline]
pub fn whole(number: f64) -> Option<i64> {
    let integer = number as i64;
    (integer as f64 == number && integer.unsigned_abs() <= MAX_EXACT as u64).then_some(integer)
}

/// An arithmetic operator.
#[inline(always)]
pub fn arith(op: Arith, left: f64, right: f64) -> f64 {
    match op {
        Arith::Add => left + right,
        Arith::Sub => left - right,
        Arith::Mul => left * right,
        Arith::Div => left / right,
        Arith::Rem => modulo(left, right),
        Arith::Pow => power(left, right),
        Arith::FloorDiv => floor_divide(left, right),
    }
}

/// A comparison.
#[inline(always)]
pub fn compare(op: Compare, left: f64, right: f64) -> Truth {
    if left.is_nan() || right.is_nan() { Truth::Null } else { holds(op, &left, &right).into() }
}

/// A comparison of anything that has an order.
#[inline(always)]
pub fn holds<T: PartialOrd + ?Sized>(op: Compare, left: &T, right: &T) -> bool {
    match op {
        Compare::Eq => left == right,
        Compare::Ne => left != right,
        Compare::Lt => left < right,
        Compare::Le => left <= right,
        Compare::Gt => left > right,
        Compare::Ge => left >= right,
    }
}

/// The exact remainder, with the sign of the divisor. Zero has no sign.
#[inline]
pub extern "C" fn modulo(dividend: f64, divisor: f64) -> f64 {
    // The integer division gives the same, many times faster.
    if let (Some(dividend), Some(divisor @ 1..)) = (whole(dividend), whole(divisor)) {
        return dividend.rem_euclid(divisor) as f64;
    }
    let remainder = dividend % divisor;
    let differs = remainder != 0.0 && (remainder < 0.0) != (divisor < 0.0);
    remainder + if differs { divisor } else { 0.0 }
}

/// The quotient that goes with [`modulo`]. Zero has no sign.
#[inline]
pub extern "C" fn floor_divide(dividend: f64, divisor: f64) -> f64 {
    if let (Some(dividend), Some(divisor @ 1..)) = (whole(dividend), whole(divisor)) {
        return dividend.div_euclid(divisor) as f64;
    }
    let quotient = dividend / divisor;
    let floor = quotient.floor();
    // A quotient that was rounded up to a whole number is one too many.
    let excess = if divisor.is_infinite() { dividend } else { floor.mul_add(-divisor, dividend) };
    let rounded_up = floor == quotient && quotient.abs() <= MAX_EXACT as f64 && excess != 0.0;
    floor + if rounded_up && (excess < 0.0) != (divisor < 0.0) { -1.0 } else { 0.0 }
}

/// `base` to the power `exponent`. Squares and cubes are plain products.
#[inline]
pub extern "C" fn power(base: f64, exponent: f64) -> f64 {
    match exponent {
        2.0 => base * base,
        3.0 => base * base * base,
        0.5 if base == f64::NEG_INFINITY => f64::INFINITY,
        0.5 => (base + 0.0).sqrt(),
        _ => exact_power(base, exponent).unwrap_or_else(|| elementary::pow(base, exponent)),
    }
}

/// A power of whole numbers, such as `2^k`, if a double holds it exactly.
#[inline]
fn exact_power(base: f64, exponent: f64) -> Option<f64> {
    let (whole, times) = (base as u32, exponent as u8);
    let are_whole = f64::from(whole) == base && f64::from(times) == exponent && whole != 0;
    let power = are_whole.then(|| i64::from(whole).checked_pow(times.into()))??;
    (power <= MAX_EXACT).then_some(power as f64)
}

/// Replaces each of `bases` by its [`power`] to the exponent in the same place.
pub(crate) fn power_all(bases: &mut [f64], exponents: &[f64]) {
    let count = |wanted: f64| exponents.iter().filter(|&&it| it == wanted).count();
    match [0.5, 2.0, 3.0].map(count) {
        [0, 0, 0] => elementary::pow_all(bases, exponents),
        [roots, ..] if roots == bases.len() => {
            bases.iter_mut().for_each(|it| *it = power(*it, 0.5))
        }
        _ => bases.iter_mut().zip(exponents).for_each(|(it, &exponent)| *it = power(*it, exponent)),
    }
}

/// The smaller, or NULL if either is. Minus zero is below zero.
#[inline]
pub fn least(left: f64, right: f64) -> f64 {
    if left == right {
        f64::from_bits(left.to_bits() | right.to_bits())
    } else if left < right || left.is_nan() {
        left
    } else {
        right
    }
}

/// The larger, or NULL if either is. Minus zero is below zero.
#[inline]
pub fn greatest(left: f64, right: f64) -> f64 {
    -least(-left, -right)
}

/// A function of one double.
#[derive(Clone, Copy, Debug)]
pub enum Math {
    /// The square root.
    Sqrt,
    /// The absolute value.
    Abs,
    /// Rounds down.
    Floor,
    /// Rounds up.
    Ceiling,
    /// Rounds towards zero.
    Trunc,
    /// Rounds to the nearest, and halves to even.
    Round,
    /// Any other, which native code calls.
    Call(extern "C" fn(f64) -> f64),
}

impl Math {
    /// Its value at `x`.
    #[inline(always)]
    pub fn apply(self, x: f64) -> f64 {
        match self {
            Math::Sqrt => x.sqrt(),
            Math::Abs => x.abs(),
            Math::Floor => x.floor(),
            Math::Ceiling => x.ceil(),
            Math::Trunc => x.trunc(),
            Math::Round => x.round_ties_even(),
            Math::Call(function) => function(x),
        }
    }

    /// Replaces each number by its value there.
    pub(crate) fn apply_all(self, all: &mut [f64]) {
        match self {
            Math::Call(function) => elementary::apply_all(function, all),
            Math::Sqrt => all.iter_mut().for_each(|x| *x = x.sqrt()),
            Math::Abs => all.iter_mut().for_each(|x| *x = x.abs()),
            _ => all.iter_mut().for_each(|x| *x = self.apply(*x)),
        }
    }

    fn identity(self) -> (std::mem::Discriminant<Math>, usize) {
        let address = if let Math::Call(function) = self { function as usize } else { 0 };
        (std::mem::discriminant(&self), address)
    }
}

impl PartialEq for Math {
    fn eq(&self, other: &Math) -> bool {
        self.identity() == other.identity()
    }
}

/// Evaluates `$body` with `$op` as a constant, so that each operator gets a loop of its own.
#[macro_export]
macro_rules! specialised {
    ($op:expr, $type:ident: $($variant:ident)*, |$constant:ident| $body:expr) => {
        match $op {
            $($type::$variant => {
                const $constant: $type = $type::$variant;
                $body
            })*
        }
    };
}

/// The [`Math`] that calls an expression of one double: `math!(|x| x.sin())`.
#[macro_export]
macro_rules! math {
    (|$x:ident| $body:expr) => {{
        extern "C" fn function($x: f64) -> f64 {
            $body
        }
        $crate::Math::Call(function)
    }};
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn remainders_take_the_sign_of_the_divisor() {
        assert_eq!([modulo(-7.0, 2.0), modulo(7.0, -2.0), modulo(5.5, 2.0)], [1.0, -1.0, 1.5]);
        assert!(modulo(-4.0, -2.0).is_sign_positive() && modulo(1.0, 0.0).is_nan());
    }

    #[test]
    fn quotients_go_with_remainders() {
        assert_eq!([floor_divide(1.0, 0.1), floor_divide(7.0, -2.0)], [9.0, -4.0]);
        assert_eq!([floor_divide(-1.0, f64::INFINITY), floor_divide(1.0, 0.0)], [-1.0, 1.0 / 0.0]);
    }
}

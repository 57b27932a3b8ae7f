//! Three-valued logic.

use poliz_ir::Logic;

/// A logical value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(u8)]
pub enum Truth {
    /// `FALSE`.
    False,
    /// `TRUE`.
    True,
    /// `NULL`.
    Null,
}

impl Truth {
    /// Whether a number is not zero.
    #[inline]
    pub fn of_number(number: f64) -> Truth {
        if number.is_nan() { Truth::Null } else { Truth::from(number != 0.0) }
    }

    /// 0, 1 or NaN.
    #[inline]
    pub fn number(self) -> f64 {
        [0.0, 1.0, crate::scalar::NA][self as usize]
    }

    /// How many of `truths` are this one.
    #[inline]
    pub fn count_in(self, truths: &[Truth]) -> usize {
        // Counting in bytes is what vectorises well.
        let of_group = |group: &[Truth]| group.iter().map(|&it| u8::from(it == self)).sum::<u8>();
        truths.chunks(192).map(|group| usize::from(of_group(group))).sum()
    }

    /// The operand that settles `logic` whatever the other is.
    #[inline]
    pub fn decisive(logic: Logic) -> Truth {
        Truth::from(logic == Logic::Or)
    }

    /// `and` or `or`: NULL only where the result depends on it.
    #[inline]
    #[must_use]
    pub fn join(self, logic: Logic, other: Truth) -> Truth {
        let decisive = Truth::decisive(logic);
        if self == decisive || other == decisive { decisive } else { self.max(other) }
    }
}

impl From<bool> for Truth {
    #[inline]
    fn from(holds: bool) -> Truth {
        if holds { Truth::True } else { Truth::False }
    }
}

impl std::ops::Not for Truth {
    type Output = Truth;

    #[inline]
    fn not(self) -> Truth {
        if self == Truth::Null { self } else { Truth::from(self == Truth::False) }
    }
}

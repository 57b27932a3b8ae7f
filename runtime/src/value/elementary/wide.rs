//! Numbers of about 104 bits, in which the compiler works out the tables.

/// The sum of two doubles, of which the second is below the first's last bit.
#[derive(Clone, Copy)]
pub(super) struct Wide(pub(super) f64, pub(super) f64);

pub(super) const PI: Wide = Wide(std::f64::consts::PI, 1.224_646_799_147_353_2e-16);
pub(super) const LN_2: Wide = Wide::log(2.0);

impl Wide {
    pub(super) const fn of(x: f64) -> Wide {
        Wide(x, 0.0)
    }

    /// The exact sum.
    #[inline(always)]
    pub(super) const fn sum(a: f64, b: f64) -> Wide {
        let sum = a + b;
        let from_b = sum - a;
        Wide(sum, (a - (sum - from_b)) + (b - from_b))
    }

    const fn add(self, other: Wide) -> Wide {
        let Wide(high, low) = Wide::sum(self.0, other.0);
        Wide::sum(high, low + self.1 + other.1)
    }

    const fn mul(self, other: Wide) -> Wide {
        let high = self.0 * other.0;
        Wide::sum(high, self.0.mul_add(other.0, -high) + self.0 * other.1 + self.1 * other.0)
    }

    pub(super) const fn times(self, factor: f64) -> Wide {
        self.mul(Wide::of(factor))
    }

    const fn over(self, divisor: f64) -> Wide {
        let high = self.0 / divisor;
        Wide::sum(high, ((-high).mul_add(divisor, self.0) + self.1) / divisor)
    }

    /// The nearest multiple of 2^-`bits`, and the rest.
    pub(super) const fn split(self, bits: u32) -> (f64, Wide) {
        let scale = (1_u64 << bits) as f64;
        let rounded = (self.0 * scale).round() / scale;
        (rounded, self.add(Wide::of(-rounded)))
    }

    /// The sum of x^n / n! from n = `first`, for each `step`th n, with each term `sign` times the last.
    const fn series(self, first: u32, step: u32, sign: f64) -> Wide {
        let (mut sum, mut term, mut n) = (Wide::of(0.0), Wide::of(1.0), 0);
        while term.0.abs() > 1e-30 {
            if n % step == first {
                (sum, term) = (sum.add(term), term.times(sign));
            }
            n += 1;
            term = term.mul(self).over(n as f64);
        }
        sum
    }

    pub(super) const fn exp(self) -> Wide {
        self.series(0, 1, 1.0)
    }

    pub(super) const fn sin(self) -> Wide {
        self.series(1, 2, -1.0)
    }

    /// The logarithm of a double of few bits near 1, as 2 atanh((x - 1) / (x + 1)).
    pub(super) const fn log(x: f64) -> Wide {
        let ratio = Wide::of(x - 1.0).over(x + 1.0);
        let (mut sum, mut power, mut n) = (Wide::of(0.0), ratio.times(2.0), 1.0);
        while power.0.abs() > 1e-33 {
            (sum, power, n) = (sum.add(power.over(n)), power.mul(ratio).mul(ratio), n + 2.0);
        }
        sum
    }
}

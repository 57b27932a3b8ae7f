//! Poisson variates, by algorithm PD of Ahrens and Dieter (1982).

use super::{Twister, polynomial};
use std::f64::consts::TAU;

impl Twister {
    /// How many events happen, where `mean` are expected.
    pub fn poisson(&mut self, mean: f64) -> f64 {
        match mean {
            0.0 => 0.0,
            ..10.0 => self.by_search(mean),
            _ => self.from_normal(mean),
        }
    }

    fn by_search(&mut self, mean: f64) -> f64 {
        loop {
            let (point, mut mass, mut reached) = (self.uniform(), (-mean).exp(), 0.0);
            for count in (0..=35).map(f64::from) {
                reached += mass;
                if point <= reached {
                    return count;
                }
                mass *= mean / (count + 1.0);
            }
        }
    }

    #[expect(clippy::wrong_self_convention, reason = "it draws, and converts nothing")]
    fn from_normal(&mut self, mean: f64) -> f64 {
        let count = (mean + mean.sqrt() * self.normal()).floor();
        if count >= (mean - 1.1484).floor() {
            return count;
        }
        if count >= 0.0 {
            let (u, [own, normal]) = (self.uniform(), masses(mean, count));
            if 6.0 * mean * mean * u >= (mean - count).powi(3) || normal * (1.0 - u) <= own {
                return count;
            }
        }
        loop {
            let (e, u) = (self.exponential(), 2.0 * self.uniform() - 1.0);
            let t = 1.8 + e.copysign(u);
            let count = (mean + mean.sqrt() * t).floor();
            if t > -0.6744
                && let [own, normal] = masses(mean, count)
                && 0.1069 / mean * u.abs() <= (own - normal) * e.exp()
            {
                return count;
            }
        }
    }
}

/// The probability of a count, and that of a normal variate's falling on it.
fn masses(mean: f64, count: f64) -> [f64; 2] {
    let own = (count * mean.ln() - mean - libm::lgamma(count + 1.0)).exp();
    let first = 1.0 / (24.0 * mean);
    let (second, square) = (0.3 * first * first, (count - mean + 0.5).powi(2) / mean);
    let third = first * second / 7.0;
    let hermite = [
        third,
        second - 15.0 * third,
        first - 6.0 * second + 45.0 * third,
        1.0 - first + 3.0 * second - 15.0 * third,
    ];
    [own, polynomial(&hermite, square) * (-0.5 * square).exp() / (TAU * mean).sqrt()]
}

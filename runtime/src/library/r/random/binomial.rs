//! Binomial variates, by Kachitvichyanukul and Schmeiser's algorithms BINV and BTPE (1988).

use super::{Twister, polynomial};

impl Twister {
    /// How many of so many trials succeed.
    pub fn binomial(&mut self, trials: f64, chance: f64) -> f64 {
        let p = chance.min(1.0 - chance);
        let count = match trials * p {
            0.0 => 0.0,
            ..30.0 => self.by_inversion(trials, p),
            _ => self.by_rejection(trials, p),
        };
        if chance > 0.5 { trials - count } else { count }
    }

    fn by_inversion(&mut self, n: f64, p: f64) -> f64 {
        let odds = p / (1.0 - p);
        loop {
            let (mut mass, mut left) = ((1.0 - p).powf(n), self.uniform());
            for count in (0..=111).map(f64::from) {
                if left < mass {
                    return count;
                }
                left -= mass;
                mass *= odds * (n + 1.0) / (count + 1.0) - odds;
            }
        }
    }

    /// Draws from under a triangle, two parallelograms and two exponential tails.
    fn by_rejection(&mut self, n: f64, p: f64) -> f64 {
        let (q, peak) = (1.0 - p, n * p + p);
        let (middle, triangle) =
            (peak.trunc() + 0.5, (2.195 * (n * p * q).sqrt() - 4.6 * q).trunc() + 0.5);
        let (left, right, height) =
            (middle - triangle, middle + triangle, 0.134 + 20.5 / (15.3 + peak.trunc()));
        let [left_rate, right_rate] =
            [(peak - left) / (peak - left * p), (right - peak) / (right * q)]
                .map(|it| it * (1.0 + 0.5 * it));
        let body = triangle * (1.0 + height + height);
        let with_left = body + height / left_rate;
        loop {
            let (u, v) = (self.uniform() * (with_left + height / right_rate), self.uniform());
            let (x, v) = if u <= triangle {
                return (middle - triangle * v + u).trunc();
            } else if u <= body {
                let x = left + (u - triangle) / height;
                (x, v * height + 1.0 - (middle - x).abs() / triangle)
            } else if u <= with_left {
                (left + v.ln() / left_rate, v * (u - body) * left_rate)
            } else {
                (right - v.ln() / right_rate, v * (u - with_left) * right_rate)
            };
            if (0.0..=n).contains(&x.trunc()) && v > 0.0 && v <= 1.0 && accepts(n, p, x.trunc(), v)
            {
                return x.trunc() + 0.0;
            }
        }
    }
}

/// Whether `height` is at most the probability of `count` over that of the mode.
fn accepts(n: f64, p: f64, count: f64, height: f64) -> bool {
    let (q, mode) = (1.0 - p, (n * p + p).trunc());
    let (distance, variance) = ((count - mode).abs(), n * p * q);
    if distance <= 20.0 || distance >= variance / 2.0 - 1.0 {
        let steps = (count.min(mode) as u64 + 1..=count.max(mode) as u64)
            .map(|at| p / q * ((n + 1.0) / at as f64 - 1.0));
        return height
            <= if count > mode { steps.product() } else { steps.product::<f64>().recip() };
    }
    let margin =
        distance / variance * ((distance * (distance / 3.0 + 0.625) + 1.0 / 6.0) / variance + 0.5);
    let excess = height.ln() + distance * distance / (2.0 * variance);
    if excess.abs() > margin {
        return excess < 0.0;
    }
    let stirling = |x: f64| {
        polynomial(&[140.0, -99.0, 132.0, -462.0, 13860.0], (x * x).recip()) / x / 166_320.0
    };
    let terms @ [own, modal, rest, modal_rest] =
        [count + 1.0, mode + 1.0, n - count + 1.0, n - mode + 1.0];
    height.ln()
        <= (mode + 0.5) * (modal / own).ln()
            + (n - mode + 0.5) * (modal_rest / rest).ln()
            + (count - mode) * (rest * p / (own * q)).ln()
            + terms.map(stirling).iter().sum::<f64>()
}

//! Normal, exponential and gamma variates.

use super::{Twister, polynomial};
use std::f64::consts::LN_2;

/// The standard normal quantile, by Wichura's algorithm AS 241 (1988).
#[expect(clippy::excessive_precision, reason = "the coefficients are as published")]
#[rustfmt::skip]
pub fn normal_quantile(p: f64) -> f64 {
    const CENTRE: [[f64; 8]; 2] = [
        [2509.0809287301226727, 33430.575583588128105, 67265.770927008700853, 45921.953931549871457,
         13731.693765509461125, 1971.5909503065514427, 133.14166789178437745, 3.387132872796366608],
        [5226.495278852854561, 28729.085735721942674, 39307.89580009271061, 21213.794301586595867,
         5394.1960214247511077, 687.1870074920579083, 42.313330701600911252, 1.0],
    ];
    const NEAR: [[f64; 8]; 2] = [
        [7.7454501427834140764e-4, 0.0227238449892691845833, 0.24178072517745061177, 1.27045825245236838258,
         3.64784832476320460504, 5.7694972214606914055, 4.6303378461565452959, 1.42343711074968357734],
        [1.05075007164441684324e-9, 5.475938084995344946e-4, 0.0151986665636164571966, 0.14810397642748007459,
         0.68976733498510000455, 1.6763848301838038494, 2.05319162663775882187, 1.0],
    ];
    const FAR: [[f64; 8]; 2] = [
        [2.01033439929228813265e-7, 2.71155556874348757815e-5, 0.0012426609473880784386, 0.026532189526576123093,
         0.29656057182850489123, 1.7848265399172913358, 5.4637849111641143699, 6.6579046435011037772],
        [2.04426310338993978564e-15, 1.4215117583164458887e-7, 1.8463183175100546818e-5, 7.868691311456132591e-4,
         0.0148753612908506148525, 0.13692988092273580531, 0.59983220655588793769, 1.0],
    ];
    let offset = p - 0.5;
    if offset.abs() <= 0.425 {
        let x = 0.180625 - offset * offset;
        return offset * polynomial(&CENTRE[0], x) / polynomial(&CENTRE[1], x);
    }
    let depth = (-p.min(1.0 - p).ln()).sqrt();
    let ([above, below], x) = if depth <= 5.0 { (NEAR, depth - 1.6) } else { (FAR, depth - 5.0) };
    if depth.is_infinite() { depth } else { polynomial(&above, x) / polynomial(&below, x) }.copysign(offset)
}

impl Twister {
    /// By inversion, of two uniform numbers joined into a finer one.
    pub fn normal(&mut self) -> f64 {
        const SCALE: f64 = (1 << 27) as f64;
        let coarse = (SCALE * self.uniform()).trunc();
        normal_quantile((coarse + self.uniform()) / SCALE)
    }

    /// By algorithm SA of Ahrens and Dieter (1972).
    pub fn exponential(&mut self) -> f64 {
        let (mut whole, mut fraction) = (0.0, self.uniform() * 2.0);
        while fraction <= 1.0 {
            (whole, fraction) = (whole + LN_2, fraction * 2.0);
        }
        fraction -= 1.0;
        if fraction <= LN_2 {
            return whole + fraction;
        }
        let (mut least, mut term, mut reached) = (self.uniform(), LN_2, LN_2);
        for count in 2..=16 {
            least = least.min(self.uniform());
            term *= LN_2 / f64::from(count);
            reached += term;
            if fraction <= reached {
                break;
            }
        }
        whole + least * LN_2
    }

    /// Of scale 1, by Ahrens and Dieter's algorithms GS (1974) and GD (1982).
    pub fn gamma(&mut self, shape: f64) -> f64 {
        if shape >= 1.0 {
            return self.steep_gamma(shape);
        }
        let bound = 1.0 + (-1_f64).exp() * shape;
        loop {
            let point = bound * self.uniform();
            let x = if point >= 1.0 {
                -((bound - point) / shape).ln()
            } else {
                (point.ln() / shape).exp()
            };
            if self.exponential() >= if point >= 1.0 { (1.0 - shape) * x.ln() } else { x } {
                return x;
            }
        }
    }

    fn steep_gamma(&mut self, shape: f64) -> f64 {
        const OFFSET: [f64; 7] =
            [2.424e-4, -2.4511e-4, -7.388e-5, 0.00144121, 0.00801191, 0.02083148, 0.04166669];
        const SERIES: [f64; 7] =
            [0.1233795, -0.1367177, 0.1423657, -0.1662921, 0.2000062, -0.250003, 0.3333333];
        let (square, root) = (shape - 0.5, (shape - 0.5).sqrt());
        let result = |t: f64| (root + 0.5 * t).powi(2);
        let quotient = |t: f64| {
            let v = t / (root + root);
            polynomial(&OFFSET, 1.0 / shape) / shape
                + if v.abs() <= 0.25 {
                    0.5 * t * t * polynomial(&SERIES, v) * v
                } else {
                    -root * t + 0.25 * t * t + (square + square) * v.ln_1p()
                }
        };
        let t = self.normal();
        if t >= 0.0 {
            return result(t);
        }
        let u = self.uniform();
        if (32_f64.sqrt() - 12.0 * root) * u <= t * t * t
            || root + 0.5 * t > 0.0 && (1.0 - u).ln() <= quotient(t)
        {
            return result(t);
        }
        let (centre, spread, height) = match shape {
            ..=3.686 => (0.463 + root + 0.178 * square, 1.235, 0.195 / root - 0.079 + 0.16 * root),
            ..=13.022 => (1.654 + 0.0076 * square, 1.68 / root + 0.275, 0.062 / root + 0.024),
            _ => (1.77, 0.75, 0.1515 / root),
        };
        loop {
            let (e, u) = (self.exponential(), 2.0 * self.uniform() - 1.0);
            let t = centre + (spread * e).copysign(u);
            if t >= -0.71874483771719
                && height * u.abs() <= quotient(t).exp_m1() * (e - 0.5 * t * t).exp()
            {
                return result(t);
            }
        }
    }
}

//! The stream of random numbers that R has by default, so that a seed gives the same numbers.
//!
//! `twister` makes the uniform ones, and `variates` turns those into other distributions.

mod binomial;
mod poisson;
mod twister;
mod variates;

pub(super) use twister::Twister;
pub(super) use variates::normal_quantile;

/// The value of a polynomial whose highest coefficient comes first.
fn polynomial(coefficients: &[f64], x: f64) -> f64 {
    coefficients.iter().fold(0.0, |sum, coefficient| sum * x + coefficient)
}

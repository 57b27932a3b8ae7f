//! "Did you mean".

/// How many candidates are tried, so that many errors among many names stay linear.
const MAX_CANDIDATES: usize = 500;
/// Edit distance is quadratic, and nobody types a longer name.
const MAX_LENGTH: usize = 40;

/// The candidate that `name` is probably a misspelling of.
pub fn closest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let tolerance = name.chars().count() / 3;
    let lower = name.to_lowercase();
    let near = candidates.into_iter().take(MAX_CANDIDATES).filter(|candidate| {
        let length = candidate.len();
        *candidate != name && length <= MAX_LENGTH && length.abs_diff(name.len()) <= tolerance
    });
    let scored = near.map(|it| (strsim::osa_distance(&lower, &it.to_lowercase()), it));
    scored.filter(|&(distance, _)| distance <= tolerance).min().map(|(_, candidate)| candidate)
}

#[cfg(test)]
mod tests {
    use super::closest;

    #[test]
    fn only_a_near_name_is_offered() {
        assert_eq!(closest("lenght", ["left", "length"]), Some("length"));
        assert_eq!(closest("X", ["y", "x"]), Some("x"));
        assert_eq!(closest("x", ["y", "z"]), None);
    }
}

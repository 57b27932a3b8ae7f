//! The manual's list of R's functions is made from their declarations. `BLESS=1` writes it.

use std::collections::BTreeSet;
use std::fs;

const PAGE: &str = "docs/r-functions.md";
const HEAD: &str = "# The functions of the `r` dialect

Each function of [the `r` dialect](r.md), with the parameters that it has. A call with any other
argument is refused. `BLESS=1 cargo test --test r_functions` writes this page from the declarations.
";

/// Each name, with its parameters.
fn functions() -> Vec<(&'static str, Vec<&'static str>)> {
    let built_in = poliz_runtime::library::r::functions().map(|(name, it)| (name, it.to_vec()));
    built_in.chain(poliz_frontend::r_functions()).collect()
}

#[test]
fn the_manual_lists_each_function_with_its_parameters() {
    let mut public = functions();
    public.retain(|(name, _)| name.starts_with(char::is_alphabetic));
    public.sort_by_key(|(name, _)| (name.to_lowercase(), *name));
    let initial = |name: &str| name[..1].to_uppercase();
    let mut page = HEAD.to_owned();
    for group in public.chunk_by(|one, next| initial(one.0) == initial(next.0)) {
        page += &format!("\n## {}\n\n", initial(group[0].0));
        page.extend(
            group.iter().map(|(name, params)| format!("`{name}({})`\n", params.join(", "))),
        );
    }
    if std::env::var_os("BLESS").is_some_and(|value| value == "1") {
        fs::write(PAGE, &page).unwrap();
    }
    assert!(fs::read_to_string(PAGE).unwrap() == page, "{PAGE} is out of date: run with BLESS=1");
}

#[test]
fn no_name_is_declared_twice() {
    let mut seen = BTreeSet::new();
    let repeated: Vec<_> =
        functions().into_iter().map(|it| it.0).filter(|&it| !seen.insert(it)).collect();
    assert_eq!(repeated, [""; 0]);
}

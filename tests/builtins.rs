//! RBasic's declared built-ins against the manual's list and the cases that GNU R also runs.

use poliz_runtime::Builtin;
use poliz_runtime::library::rbasic::builtins;
use std::collections::BTreeSet;
use std::fs;

fn signature(builtin: &Builtin) -> String {
    let params = builtin.params.iter().copied().filter(|&param| param != Builtin::REST_NAMES);
    format!("{}({})", builtin.name, params.collect::<Vec<_>>().join(", "))
}

#[test]
fn the_manual_lists_each_built_in_with_its_parameters() {
    let page = fs::read_to_string("docs/rbasic-builtins.md").unwrap();
    let (reference, _) = page.split_once("## Differences from R").unwrap();
    let first_cells =
        reference.lines().filter_map(|line| line.strip_prefix('|')?.split('|').next());
    let quoted = first_cells.flat_map(|cell| cell.split('`').skip(1).step_by(2));
    let listed: BTreeSet<String> =
        quoted.filter(|it| it.ends_with(')')).map(String::from).collect();
    let declared: BTreeSet<String> = builtins().map(signature).collect();
    assert_eq!(listed.symmetric_difference(&declared).collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn no_name_is_declared_twice() {
    let names = poliz_runtime::library::rbasic::names();
    assert_eq!(names.iter().collect::<BTreeSet<_>>().len(), names.len());
}

#[test]
fn each_built_in_is_compared_with_r() {
    // Under `Rscript`, these see its own arguments and its script.
    const INCOMPARABLE: [&str; 2] = ["commandArgs", "stdin"];
    let folders = ["builtins", "builtin_errors"].map(|it| format!("tests/cases/rbasic/{it}"));
    let paths =
        folders.iter().flat_map(|it| fs::read_dir(it).unwrap()).map(|it| it.unwrap().path());
    let programs = paths.filter(|path| path.extension().is_some_and(|it| it == "r"));
    let text: String = programs.map(|path| fs::read_to_string(path).unwrap()).collect();
    let in_name = |it: char| it.is_alphanumeric() || "._".contains(it);
    let called: BTreeSet<_> =
        text.split('(').filter_map(|it| it.rsplit(|it| !in_name(it)).next()).collect();
    let missed: Vec<_> =
        builtins().map(|it| it.name).filter(|name| !called.contains(name)).collect();
    assert_eq!(missed.into_iter().collect::<BTreeSet<_>>(), INCOMPARABLE.into());
}

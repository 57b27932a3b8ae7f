//! The passes over the MIR, a file each, and the order in which they run.

mod bounds;
mod carry;
mod dead_code;
mod dead_stores;
mod extremes;
mod fold;
mod gvn;
mod hoist;
mod if_convert;
mod isolate;
mod narrow;
mod polls;
mod ranges;
mod refcount;
mod strength;
mod vectorise;

use crate::mir::{Graph, verify};

type Pass = (&'static str, fn(&mut Graph));

/// What the builder does that can be switched off like a pass. A dump after one is of its result.
pub const IN_BUILDER: [&str; 3] = ["inline", "promote", "dissolve"];

/// The name of the last pass.
pub const LAST: &str = refcount::NAME;

const FOLD: Pass = ("fold", fold::run);
const GVN: Pass = ("gvn", gvn::run);
const HOIST: Pass = ("hoist", hoist::run);
const DEAD_CODE: Pass = ("dead-code", dead_code::run);

const SCHEDULE: &[Pass] = &[
    FOLD,
    GVN,
    // Narrowing treats what a loop does not change apart, so that has to be outside it by then.
    HOIST,
    ("narrow", narrow::run),
    FOLD,
    GVN,
    DEAD_CODE,
    ("ranges", ranges::run),
    FOLD,
    HOIST,
    GVN,
    ("bounds", bounds::run),
    ("polls", polls::run),
    ("if-convert", if_convert::run),
    FOLD,
    ("carry", carry::run),
    ("extremes", extremes::run),
    ("strength", strength::run),
    HOIST,
    GVN,
    ("dead-stores", dead_stores::run),
    // No pass adds a guard or moves a load from here on.
    ("dead-code", dead_code::finish),
    ("vectorise", vectorise::run),
    ("isolate", isolate::run),
];

/// The name of every pass, in the order in which each first runs.
pub fn names() -> Vec<&'static str> {
    let all = SCHEDULE.iter().map(|pass| pass.0).chain([refcount::NAME]);
    let mut names: Vec<_> = ["build"].into_iter().chain(IN_BUILDER).collect();
    all.for_each(|name| names.extend((!names.contains(&name)).then_some(name)));
    names
}

/// Runs the passes that are not `disabled`, and shows `observe` the graph after each.
pub fn optimise(graph: &mut Graph, disabled: &[String], mut observe: impl FnMut(&str, &Graph)) {
    let is_enabled = |name: &str| !disabled.iter().any(|it| it == name);
    let mut check = |name: &str, graph: &Graph| {
        debug_assert_eq!(verify(graph), Ok(()), "after {name}");
        observe(name, graph);
    };
    ["build"].into_iter().chain(IN_BUILDER).for_each(|name| check(name, graph));
    for &(name, run) in SCHEDULE {
        if is_enabled(name) {
            run(graph);
            graph.sweep();
        }
        check(name, graph);
    }
    refcount::run(graph, is_enabled(refcount::NAME));
    check(refcount::NAME, graph);
}

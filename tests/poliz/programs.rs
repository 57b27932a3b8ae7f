//! Generates EXPR programs that end, and whose numbers fit 128 bits.

use proptest::prelude::*;
use proptest::{collection::vec, sample::select};

/// Each may call those before it, and itself.
const FUNCTIONS: [&str; 3] = ["F", "G", "H"];
/// The last is often undefined, and is every function's parameter.
const VARIABLES: [&str; 4] = ["a", "b", "c", "n"];
const OPERATORS: [&str; 15] =
    ["+", "+", "*", "*", "-", "/", "%", "==", "!=", "<", "<=", ">", ">=", "and", "or"];

/// An expression that calls only the first `callable` functions.
fn expression(callable: usize) -> BoxedStrategy<String> {
    let leaf = prop_oneof![
        (0..20_u32).prop_map(|number| number.to_string()),
        select(&VARIABLES[..]).prop_map(str::to_owned),
    ];
    let nested = leaf.prop_recursive(3, 12, 3, move |inner| {
        let three = || (inner.clone(), inner.clone(), inner.clone());
        prop_oneof![
            5 => (inner.clone(), select(&OPERATORS[..]), inner.clone())
                .prop_map(|(left, operator, right)| format!("({left} {operator} {right})")),
            1 => three().prop_map(|(a, b, c)| format!("({a} or {b} and !{c} or {a} < {b})")),
            1 => three().prop_map(|(a, b, c)| format!("({a} ? {b} : {c})")),
            1 => three().prop_map(|(a, b, c)| format!("(if {a} then {b} else {c})")),
            2 => (0..FUNCTIONS.len(), inner.clone()).prop_map(move |(function, argument)| {
                match FUNCTIONS[..callable].get(function) {
                    Some(function) => format!("{function}[{argument} % 4]"),
                    None => format!("(!{argument})"),
                }
            }),
        ]
    });
    nested.boxed()
}

fn definition(function: usize) -> impl Strategy<Value = String> {
    (expression(function), expression(function)).prop_map(move |(last, step)| {
        let name = FUNCTIONS[function];
        format!("{name}[n] = n == 0 ? {last} % 100 : ({name}[n - 1] + {step}) % 100")
    })
}

fn simple_statement() -> impl Strategy<Value = String> {
    let (variable, value) = (select(&VARIABLES[..]), expression(FUNCTIONS.len()));
    prop_oneof![
        4 => value.clone().prop_map(|value| format!("print {value}")),
        3 => (variable.clone(), value).prop_map(|(name, value)| format!("{name} = {value} % 100")),
        1 => variable.prop_map(|name| format!("read {name}")),
        1 => (0..FUNCTIONS.len()).prop_flat_map(definition),
    ]
}

fn statement() -> impl Strategy<Value = String> {
    simple_statement().prop_recursive(3, 10, 3, |inner| {
        let condition = expression(FUNCTIONS.len());
        let block = vec(inner, 0..3).prop_map(|lines| lines.join("\n"));
        prop_oneof![
            (condition.clone(), simple_statement(), simple_statement())
                .prop_map(|(test, then, other)| format!("if {test} then {then} else {other}")),
            (condition.clone(), block.clone())
                .prop_map(|(test, body)| format!("if {test} then\n{body}\ndone")),
            (condition.clone(), block.clone(), block.clone()).prop_map(
                |(test, then, other)| format!("if {test} then\n{then}\nelse\n{other}\ndone")
            ),
            (condition, block).prop_map(|(test, body)| {
                format!(
                    "while turns < 30 and (turns % 5 or {test}) do\nturns = turns + 1\n{body}\ndone"
                )
            }),
        ]
    })
}

pub fn program() -> impl Strategy<Value = String> {
    (definition(0), definition(1), vec(statement(), 1..8)).prop_map(
        |(first, second, statements)| {
            format!(
                "turns = 0\na = 1\nb = 7\nc = 30\n{first}\n{second}\n{}\n",
                statements.join("\n")
            )
        },
    )
}

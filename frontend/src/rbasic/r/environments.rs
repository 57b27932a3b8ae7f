//! Which calls reach the variables of the function that makes them.

use super::survey::{Survey, any, calls_of, match_arguments};
use crate::rbasic::ast::*;

/// Whether a call of the library works on the environment that it is made in.
pub fn uses_environment(name: &str, arguments: &[Argument<'_>]) -> bool {
    let before_place = match name {
        "environment" | "ls" | "objects" => 0,
        "get" | "get0" | "mget" | "exists" => 1,
        "assign" => 2,
        "rm" | "remove" => usize::MAX,
        _ => return false,
    };
    let is_place = |it: &Argument<'_>| {
        it.name
            .is_some_and(|it| matches!(it.text, "envir" | "env" | "pos" | "where" | "name" | "fun"))
    };
    !arguments.iter().any(is_place)
        && arguments.iter().filter(|it| it.name.is_none()).count() <= before_place
}

/// Whether a call of `new.env` leaves the parent to be the environment that it is made in.
pub fn lacks_parent(arguments: &[Argument<'_>]) -> bool {
    !match_arguments(&["hash", "parent", "size"], arguments).contains(&Some(1))
}

/// Whether a callee is a function of the program that asks for its caller's environment.
pub fn sees_caller<'a, 's>(survey: &Survey<'a, 's>, callee: &'a Expr<'s>) -> bool {
    survey.asks_for_callers
        && survey.known(callee).is_some_and(|it| !calls_of(it, "parent.frame").is_empty())
}

/// Whether a call of a function may get variables that its text does not assign, as by `assign`.
pub fn gains_variables<'a, 's>(survey: &Survey<'a, 's>, function: &'a Function<'s>) -> bool {
    let mut exposes = |it: &'a Expr<'s>| {
        let Kind::Call(callee, arguments) = &it.kind else { return false };
        match survey.library_name(callee) {
            Some(name @ ("assign" | "environment")) => uses_environment(name, arguments),
            _ => sees_caller(survey, callee),
        }
    };
    function.parts().any(|part| any(part, false, &mut exposes))
}

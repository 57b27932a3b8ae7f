//! The operators as functions, as in ``sapply(x, `-`)``.

use super::toolkit::*;
use crate::library::r::language::{extraction, operators, replacement, services};
use poliz_ir::{Arith, Compare, Indexing, Logic, Unary};

macro_rules! binary {
    ($name:literal, |$vm:ident, $left:ident, $right:ident| $body:expr) => {
        builtin!($name, ["e1", "e2"], |$vm, call| {
            let ($left, $right) = (call.x()?, call.named::<2>()[1].value()?);
            $body
        })
    };
}

pub static BUILTINS: &[Declaration] = &[
    builtin!("+", ["e1", "e2"], |vm, call| signed(vm, call, Arith::Add, Unary::Plus)),
    builtin!("-", ["e1", "e2"], |vm, call| signed(vm, call, Arith::Sub, Unary::Neg)),
    binary!("*", |vm, left, right| arith(vm, Arith::Mul, left, right)),
    binary!("/", |vm, left, right| arith(vm, Arith::Div, left, right)),
    binary!("^", |vm, left, right| power(vm, left, right)),
    binary!("%%", |vm, left, right| arith(vm, Arith::Rem, left, right)),
    binary!("%/%", |vm, left, right| arith(vm, Arith::FloorDiv, left, right)),
    binary!("==", |vm, left, right| operators::compare(vm, Compare::Eq, left, right)),
    binary!("!=", |vm, left, right| operators::compare(vm, Compare::Ne, left, right)),
    binary!("<", |vm, left, right| operators::compare(vm, Compare::Lt, left, right)),
    binary!("<=", |vm, left, right| operators::compare(vm, Compare::Le, left, right)),
    binary!(">", |vm, left, right| operators::compare(vm, Compare::Gt, left, right)),
    binary!(">=", |vm, left, right| operators::compare(vm, Compare::Ge, left, right)),
    binary!("&", |vm, left, right| operators::logic(vm, Logic::And, left, right)),
    binary!("|", |vm, left, right| operators::logic(vm, Logic::Or, left, right)),
    binary!("&&", |vm, left, right| both(vm, Logic::And, left, right)),
    binary!("||", |vm, left, right| both(vm, Logic::Or, left, right)),
    binary!(":", |vm, left, right| operators::range(vm, left, right).map(operators::counted)),
    binary!("%*%", |vm, left, right| super::matrices::multiply(vm, left, right)),
    binary!("%in%", |vm, left, right| super::sets::member(vm, left, right)),
    binary!("$", |vm, left, right| extraction::field(vm, left, right.as_str().unwrap_or(""))),
    builtin!("!", ["x"], |vm, call| operators::unary(vm, Unary::Not, call.x()?)),
    builtin!("(", ["x"], |_, call| call.x().cloned()),
    builtin!("{", ["..."], |_, call| Ok(call.rest()?.0.last().cloned().unwrap_or(Value::Nil))),
    builtin!("if", ["cond", "cons.expr", "alt.expr"], |_, call| {
        let [_, yes, no] = call.named();
        Ok(if operators::condition(call.x()?)? { yes } else { no }
            .given()
            .cloned()
            .unwrap_or(Value::Nil))
    }),
    builtin!("switch", ["EXPR", "..."], |vm, call| {
        let (arms, labels) = call.rest_with_blanks();
        let blank = vec![Some("".into()); arms.len()];
        let number =
            services::select(vm, call.x()?, if labels.is_empty() { &blank } else { labels })?;
        Ok(arms
            .iter()
            .skip(number.wrapping_sub(1))
            .find(|it| !it.is_unset())
            .cloned()
            .unwrap_or(Value::Nil))
    }),
    builtin!("[", ["x", "...", "drop"], |vm, call| {
        let drops = call.named::<2>()[1];
        let part = extraction::subset(call.x()?, call.rest_with_blanks().0, drops.flag_or(true)?)?;
        if part.is_factor() && drops.flag()? {
            super::sets::without_unused_levels(vm, &part)
        } else {
            Ok(part)
        }
    }),
    builtin!("[[", ["x", "...", "exact"], |vm, call| match call.named() {
        [x, exact] if exact.flag_or(true)? => extraction::element(vm, x.value()?, call.rest()?.0),
        [_, exact] => Err(exact.unsupported()),
    }),
    builtin!("[<-", ["x", "...", "value"], |vm, call| replaced(vm, call, Indexing::Vector)),
    builtin!("[[<-", ["x", "...", "value"], |vm, call| replaced(vm, call, Indexing::Element)),
    builtin!("$<-", ["x", "...", "value"], |vm, call| replaced(vm, call, Indexing::Field)),
];

fn arith(vm: &mut Vm, op: Arith, left: &Value, right: &Value) -> Result<Value> {
    match crate::operators::quick::arith(op, poliz_ir::Domain::Vector, left, right) {
        Some(result) => Ok(result),
        None => operators::arith(vm, op, &mut left.clone(), &mut right.clone()),
    }
}

/// Unlike the instruction, it gives 1 for `NA^0` and `1^NA`.
fn power(vm: &mut Vm, base: &Value, exponent: &Value) -> Result<Value> {
    let mut result = arith(vm, Arith::Pow, base, exponent)?;
    let is_plain = |it: &Value| it.type_of().is_numeric() && !it.has_class();
    if f64::own(&result).iter().any(|it| it.is_nan()) && is_plain(base) && is_plain(exponent) {
        let (bases, exponents) = (f64::of(vm, base)?, f64::of(vm, exponent)?);
        let pairs = bases.iter().cycle().zip(exponents.iter().cycle());
        let fixed = f64::own(&result)
            .iter()
            .zip(pairs)
            .map(|(&power, pair)| if *pair.0 == 1.0 || *pair.1 == 0.0 { 1.0 } else { power })
            .collect();
        result = Value::vector(fixed).like(&result)?;
    }
    Ok(result)
}

fn signed(vm: &mut Vm, call: Call, op: Arith, sign: Unary) -> Result<Value> {
    match call.named::<2>()[1].given() {
        Some(right) => arith(vm, op, call.x()?, right),
        None => operators::unary(vm, sign, call.x()?),
    }
}

fn both(vm: &mut Vm, op: Logic, left: &Value, right: &Value) -> Result<Value> {
    Ok(Value::Logical(operators::truth(vm, op, left)?.join(op, operators::truth(vm, op, right)?)))
}

fn replaced(vm: &mut Vm, call: Call, indexing: Indexing) -> Result<Value> {
    let ([x, value], (rest, _)) = (call.named(), call.rest_with_blanks());
    let (value, subscripts) =
        value.given().map(|it| (it, rest)).or(rest.split_last()).ok_or_else(|| value.invalid())?;
    if subscripts.is_empty() && indexing != Indexing::Vector {
        return Err(fail("[[ ]] with missing subscript"));
    }
    let mut target = x.value()?.clone();
    replacement::replace(vm, indexing, &mut target, subscripts, value).map(|()| target)
}

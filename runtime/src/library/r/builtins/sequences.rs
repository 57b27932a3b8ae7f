//! Sequences, repetition, and picking elements.

use super::toolkit::*;
use crate::library::r::language::{extraction, operators};
use crate::vector::{paced, recycled};

pub static BUILTINS: &[Declaration] = &[
    builtin!("seq", ["from", "to", "by", "length.out", "along.with"], sequence)
        .form(Form::Typed(TypedForm::IntegerRange)),
    builtin!("seq.int", ["from", "to", "by", "length.out", "along.with"], sequence)
        .form(Form::Typed(TypedForm::IntegerRange)),
    builtin!("seq_len", ["length.out"], |vm, call| Ok(up_to(vm, call)?.typed(Type::Integer)))
        .form(Form::Typed(TypedForm::IntegerCount)),
    builtin!("seq_along", ["along.with"], |vm, call| Ok(positions(vm, call)?.typed(Type::Integer))),
    // These two give doubles, as their forms promise. The frontend uses them where it can.
    builtin!(".seq_len", ["length.out"], up_to).form(Form::Count),
    builtin!(".seq_along", ["along.with"], positions).form(Form::Positions),
    builtin!("rep", ["x", "times", "length.out", "each", "..."], repeat)
        .form(Form::Vector(VectorForm::Repeated)),
    builtin!("rep.int", ["x", "times"], |vm, call| repeat(vm, call)?.with("names", Value::Nil)),
    builtin!("rep_len", ["x", "length.out"], |_, call| {
        call.x()?
            .select(&cycled(
                &memory::collect(0..call.x()?.size())?,
                call.named::<2>()[1].count()?,
            )?)?
            .with("names", Value::Nil)
    }),
    builtin!("rev", ["x"], |vm, call| match call.x()? {
        x if x.has_class() || x.dim().is_some_and(|dim| dim.len() == 1) => {
            extraction::index(vm, poliz_ir::Indexing::Vector, x, &[integers((1..=x.size()).rev())])
        }
        x if x.type_of() > Type::List => extraction::subset(x, &[], true),
        x if !x.has_attributes() && !x.is_nil() => with_type!(x.type_of(), |T| {
            Ok(T::plain(memory::collect(T::own(x).iter().rev().cloned())?).typed(x.type_of()))
        }),
        x => x.select(&memory::collect((0..x.size()).rev())?),
    })
    .form(Form::Vector(VectorForm::Reversed)),
    builtin!("which", ["x", "arr.ind", "useNames"], which).form(Form::Vector(VectorForm::Which)),
    builtin!("ifelse", ["test", "yes", "no"], choice).form(Form::Typed(TypedForm::Choice)),
    builtin!("tabulate", ["bin", "nbins"], |vm, call| {
        let (bins, count) =
            (f64::of(vm, call.x()?)?, call.named::<2>()[1].option(Argument::count)?);
        let mut counts = memory::filled(
            0,
            count.unwrap_or_else(|| bins.iter().fold(1, |most, &it| most.max(it as usize))),
        )?;
        bins.iter().for_each(|&bin| {
            counts.get_mut((bin as usize).wrapping_sub(1)).into_iter().for_each(|it| *it += 1)
        });
        Ok(integers(counts))
    }),
];

fn counting(vm: &mut Vm, length: usize) -> Result<Value> {
    paced::tabulate(vm, length, |at| (at + 1) as f64).map(Value::vector)
}

fn up_to(vm: &mut Vm, call: Call) -> Result<Value> {
    let length = call
        .first()
        .count()
        .map_err(|_| fail("argument must be coercible to non-negative integer"))?;
    counting(vm, length)
}

fn positions(vm: &mut Vm, call: Call) -> Result<Value> {
    let length = super::attributes::length(vm, call.x()?)?;
    counting(vm, length)
}

fn sequence(vm: &mut Vm, call: Call) -> Result<Value> {
    let [from, to, by, length, along] = call.named();
    let length = along
        .given()
        .map(Value::size)
        .or(length.option(Argument::number)?.map(|it| it.ceil() as usize));
    if let (Some(only), None, None, None) = (from.given(), to.given(), by.given(), length) {
        let is_number = only.size() == 1 && matches!(only.type_of(), Type::Integer | Type::Double);
        return if is_number {
            operators::range(vm, &Value::Int(1), only)
        } else {
            counting(vm, only.size())
        }
        .map(operators::counted);
    }
    if let Some(long) =
        [from, to, by].iter().position(|it| it.given().is_some_and(|it| it.size() != 1))
    {
        return Err(fail(format!("'{}' must be of length 1", ["from", "to", "by"][long])));
    }
    let is_integer = |it: Argument| it.given().is_none_or(|it| it.type_of() <= Type::Integer);
    let keeps_integers = match by.given() {
        Some(_) => [from, to, by].into_iter().all(is_integer),
        None => {
            call.name == "seq.int" || length == Some(0) || from.given().or(to.given()).is_none()
        }
    };
    let (first, last, step) = (
        from.option(Argument::number)?,
        to.option(Argument::number)?,
        by.option(Argument::number)?,
    );
    if [first, last].into_iter().flatten().any(f64::is_infinite) {
        return Err(fail("'to' must be a finite number"));
    }
    let (start, step, length, end) = match (length, step) {
        (None, None) => {
            return operators::range(
                vm,
                &Value::Number(first.unwrap_or(1.0)),
                &Value::Number(last.unwrap_or(1.0)),
            )
            .map(operators::counted);
        }
        (None, Some(step)) => {
            let (first, last) = (first.unwrap_or(1.0), last.unwrap_or(1.0));
            let steps = if first == last { 0.0 } else { (last - first) / step };
            if !steps.is_finite() {
                return Err(fail("invalid '(to - from)/by' in seq(.)"));
            }
            if steps < 0.0 {
                return Err(fail("wrong sign in 'by' argument"));
            }
            let length = ((steps + 1e-10) as usize).saturating_add(1);
            let reached = first + (length - 1) as f64 * step;
            (
                first,
                step,
                length,
                Some(if step > 0.0 { reached.min(last) } else { reached.max(last) }),
            )
        }
        (Some(_), Some(_)) if first.is_some() && last.is_some() => {
            return Err(fail("too many arguments"));
        }
        (Some(length), _) => match (first, last, step.unwrap_or(1.0)) {
            (Some(first), Some(last), _) if length > 1 => {
                (first, (last - first) / (length - 1) as f64, length, Some(last))
            }
            (None, Some(last), step) => {
                (last - (length as f64 - 1.0) * step, step, length, Some(last))
            }
            (first, _, step) => (first.unwrap_or(1.0), step, length, None),
        },
    };
    let all = Value::vector(paced::tabulate(vm, length, |at| {
        end.filter(|_| at + 1 == length).unwrap_or(start + at as f64 * step)
    })?);
    Ok(if keeps_integers && step.fract() == 0.0 { operators::counted(all) } else { all })
}

fn cycled(positions: &[usize], length: usize) -> Result<Vec<usize>> {
    let mut all = memory::filled(MISSING, length)?;
    all.iter_mut().zip(positions.iter().cycle()).for_each(|(own, &at)| *own = at);
    Ok(all)
}

fn repeat(vm: &mut Vm, call: Call) -> Result<Value> {
    let [x, times, length, each] = call.named();
    let (x, each) = (x.value()?, each.option(Argument::count)?.unwrap_or(1));
    if x.type_of() > Type::List {
        return Err(fail(format!(
            "attempt to replicate an object of type '{}'",
            x.type_of().name()
        )));
    }
    let counts =
        times.option(|it| f64::of(vm, it.value()?))?.unwrap_or(std::borrow::Cow::Borrowed(&[1.0]));
    if counts.iter().any(|it| !(-0.5..1e15).contains(it)) {
        return Err(times.invalid());
    }
    let length = length
        .given()
        .filter(|it| !matches!(it, Value::Logical(Truth::Null)))
        .map(|_| length.count())
        .transpose()?;
    let once = memory::collect((0..x.size().saturating_mul(each)).map(|at| at / each))?;
    let positions = match (length, &counts[..]) {
        (None, &[count]) if once.len() == 1 && !x.has_attributes() => {
            return with_type!(x.type_of(), |T| Ok(T::plain(memory::filled(
                T::own(x).first().cloned().unwrap_or(T::NA),
                count as usize
            )?)
            .typed(x.type_of())));
        }
        (Some(length), _) => cycled(&once, length)?,
        (None, &[count]) => cycled(&once, once.len().saturating_mul(count as usize))?,
        (None, counts) if counts.len() == once.len() => {
            let mut all = memory::with_capacity(counts.iter().sum::<f64>() as usize)?;
            all.extend(
                once.iter()
                    .zip(counts)
                    .flat_map(|(&at, &count)| std::iter::repeat_n(at, count as usize)),
            );
            all
        }
        _ => return Err(times.invalid()),
    };
    x.select(&positions)
}

fn which(_: &mut Vm, call: Call) -> Result<Value> {
    let [x, wants_cells, uses_names] = call.named();
    let (x, uses_names) = (x.value()?, uses_names.flag_or(true)?);
    let truths = Truth::borrowed(x).ok_or_else(|| fail("argument to 'which' is not logical"))?;
    let found: Vec<usize> = (0..truths.len()).filter(|&at| truths[at] == Truth::True).collect();
    let Some(dim) = x.dim().filter(|_| wants_cells.flag().unwrap_or(false)) else {
        let names = if uses_names { x.attribute("names").pick(&found)? } else { Value::Nil };
        return integers(found.iter().map(|at| at + 1)).with("names", names);
    };
    let strides = dim
        .iter()
        .scan(1, |stride, &extent| Some((std::mem::replace(stride, *stride * extent), extent)));
    let cells: Vec<usize> = strides
        .flat_map(|(stride, extent)| found.iter().map(move |at| at / stride % extent))
        .collect();
    let titles = if let Some(own) =
        x.dimension_titles().filter(|it| it.iter().flatten().all(|it| !it.is_empty()))
    {
        Value::vector(own.to_vec())
    } else if dim.len() == 2 {
        strings(["row", "col"])
    } else {
        strings((1..=dim.len()).map(|it| format!("dim{it}")))
    };
    let dimnames = vec![x.attribute("dimnames").item(0).pick(&cells[..found.len()])?, titles];
    integers(cells.iter().map(|at| at + 1))
        .into_array(&[found.len(), dim.len()], if uses_names { dimnames } else { Vec::new() })
}

/// `ifelse`, whose type is that of the elements that it takes.
fn choice(vm: &mut Vm, call: Call) -> Result<Value> {
    let [test, yes, no] = call.named();
    let (test, truths) = (test.value()?, Truth::of(vm, test.value()?)?);
    let arm = |arm: Argument<'_>, truth| {
        if truths.contains(&truth) { arm.value().cloned() } else { Ok(Value::Logical(Truth::Null)) }
    };
    let (yes, no) = (arm(yes, Truth::True)?, arm(no, Truth::False)?);
    if yes.size() == 0 || no.size() == 0 {
        return Err(fail("replacement has length zero"));
    }
    if let Value::Logical(truth) = test {
        return Ok(if *truth == Truth::True { yes } else { no }).map(|it| {
            if it.type_of() == Type::List { list(vec![it.item(0)]) } else { it.item(0) }
        });
    }
    let of = yes.type_of().join(no.type_of());
    let chosen = match of {
        Type::List => {
            let (yes, no) = (Value::of(vm, &yes)?, Value::of(vm, &no)?);
            let pick = |(at, truth): (usize, &Truth)| match truth {
                Truth::True => yes[at % yes.len()].clone(),
                Truth::False => no[at % no.len()].clone(),
                _ => Value::Logical(Truth::Null),
            };
            list(memory::collect(truths.iter().enumerate().map(pick))?)
        }
        Type::Character => picked::<Str>(vm, &truths, &yes, &no)?,
        Type::Logical => picked::<Truth>(vm, &truths, &yes, &no)?,
        _ => picked::<f64>(vm, &truths, &yes, &no)?.typed(of),
    };
    chosen.like(test)
}

fn picked<T: Item + crate::Element>(
    vm: &mut Vm,
    truths: &[Truth],
    yes: &Value,
    no: &Value,
) -> Result<Value> {
    let (yes, no) = (T::of(vm, yes)?, T::of(vm, no)?);
    let pick = |at: usize| match truths[at] {
        Truth::True => recycled(&yes, at),
        Truth::False => recycled(&no, at),
        Truth::Null => T::NA,
    };
    paced::tabulate(vm, truths.len(), pick).map(Value::vector)
}

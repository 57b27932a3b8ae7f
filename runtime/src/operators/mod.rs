//! What each [`Operation`] means, on operands that are neither deferred nor views.

pub(crate) mod checked;
mod operation;
pub(crate) mod quick;
pub(crate) mod short;
pub(crate) mod subscripts;

pub use operation::{Operation, Test};

use crate::{Error, ErrorKind, Result, Truth, Tuple, Value, Vm, vector};
use poliz_ir::{Domain, Indexing, Logic};
use smallvec::SmallVec;

/// The result of an operation, which may take its operands.
pub(crate) fn compute(vm: &mut Vm, operation: Operation, operands: &mut [Value]) -> Result<Value> {
    use Operation as Op;
    if let Some(dialect) = vm.dialect {
        match (operation, &mut *operands) {
            (Op::Arith(op, _), [left, right]) => return (dialect.arith)(vm, op, left, right),
            (Op::Compare(op, _), [left, right]) => return (dialect.compare)(vm, op, left, right),
            (Op::Logic(op, _), [left, right]) => return (dialect.logic)(vm, op, left, right),
            (Op::Unary(op, _), [operand]) => return (dialect.unary)(vm, op, operand),
            (Op::Truth(op), [operand]) => {
                return (dialect.truth)(vm, op, operand).map(Value::Logical);
            }
            (Op::Range, [from, to]) => return (dialect.range)(vm, from, to),
            (Op::Index(indexing), [object, subscripts @ ..]) => {
                return (dialect.index)(vm, indexing, object, subscripts);
            }
            _ => {}
        }
    }
    match (operation, operands) {
        (Op::Service(service), operands) => (service.run)(vm, operands),
        (Op::Arith(op, Domain::Vector), [left, right]) => vector::arith_in_place(op, left, right)
            .map_or_else(|| vector::arith(vm, op, left, right), Ok),
        (Op::Arith(op, domain), [left, right]) => checked::arith(vm, op, domain, left, right),
        (Op::Compare(op, Domain::Vector), [left, right]) => vector::compare(vm, op, left, right),
        (Op::Compare(op, domain), [left, right]) => {
            checked::compare(op, domain, left, right).map(|holds| checked::boolean(domain, holds))
        }
        (Op::Logic(op, Domain::Vector), [left, right]) => vector::logic(vm, op, left, right),
        (Op::Logic(op, domain), [left, right]) => checked::logic(op, domain, left, right),
        (Op::Unary(op, Domain::Vector), [operand]) => vector::unary(vm, op, operand),
        (Op::Unary(op, domain), [operand]) => checked::unary(vm, op, domain, operand),
        (Op::Truth(op), [operand]) => vector::truth(op, operand).map(Value::Logical),
        (Op::Leans(op), [Value::Logical(truth)]) => Ok(leans(op, *truth).into()),
        (Op::Range, [from, to]) => vector::range(vm, from, to),
        (Op::Index(Indexing::Vector), [object, subscripts @ ..]) => {
            vector::index(vm, object, &borrowed(subscripts))
        }
        (Op::Index(indexing), [object, subscripts @ ..]) => {
            subscripts::index(indexing, object, subscripts)
        }
        (Op::Tuple, parts) => {
            let parts: Result<SmallVec<[i64; 3]>> = parts.iter().map(subscripts::part).collect();
            Tuple::new(&parts?).map(Value::from)
        }
        (Op::Require, [Value::Unset]) => {
            Err(Error::new(ErrorKind::NoValue, "the function returned no value"))
        }
        (Op::Require, [value]) => Ok(value.take()),
        _ => Err(Error::new(ErrorKind::Internal, "an operation has the wrong operands")),
    }
}

/// Whether a branch's test holds.
pub(crate) fn test(vm: &mut Vm, test: Test, operands: &[Value]) -> Result<bool> {
    match test {
        Test::Condition(_) if let Some(dialect) = vm.dialect => (dialect.condition)(&operands[0]),
        Test::Compare(op, _) if let Some(dialect) = vm.dialect => {
            (dialect.condition)(&(dialect.compare)(vm, op, &operands[0], &operands[1])?)
        }
        Test::Condition(Domain::Vector) => vector::condition(&operands[0]),
        Test::Condition(_) => checked::condition(&operands[0]),
        Test::Compare(op, Domain::Vector) => {
            vector::condition(&vector::compare(vm, op, &operands[0], &operands[1])?)
        }
        Test::Compare(op, domain) => checked::compare(op, domain, &operands[0], &operands[1]),
    }
}

/// `target[subscripts] = value`. A failure leaves the target as it was.
pub(crate) fn assign_index(
    vm: &mut Vm,
    indexing: Indexing,
    target: &mut Value,
    subscripts: &[Value],
    value: &Value,
) -> Result<()> {
    match indexing {
        Indexing::Vector => vector::assign(vm, target, &borrowed(subscripts), value),
        _ => subscripts::assign(indexing, target, subscripts, value),
    }
}

#[inline]
fn leans(op: Logic, truth: Truth) -> bool {
    truth == Truth::True || (op == Logic::And && truth == Truth::Null)
}

fn borrowed(values: &[Value]) -> SmallVec<[&Value; 2]> {
    values.iter().collect()
}

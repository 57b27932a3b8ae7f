//! Functions written in Rust: built-ins, services and the host's.

use crate::{Math, Result, Value, Vm};
use poliz_ir::Name;

/// A built-in function or a service, declared once for both tiers and the manual.
#[derive(Debug)]
pub struct Builtin {
    /// What programs call it, or for a service what the IR does.
    pub name: &'static str,
    /// Its parameters. [`Builtin::REST`] among them takes any number of unnamed arguments, and
    /// those after it can only be named. A service has none, and gets its operands as they are.
    pub params: &'static [&'static str],
    /// Runs it on a value for each named parameter, [`Value::Unset`] if the call has none, and
    /// then the rest. It may take them. With nothing to return, a service returns `Unset`.
    pub run: Run,
    /// What the compiler may know of `run`.
    pub form: Form,
    /// Whether its result prints when the call is a top-level statement.
    pub visible: bool,
    /// Whether `run` sets [`Vm::visible`] itself, so that `visible` only goes with the form.
    pub sets_visibility: bool,
}

/// The body of a [`Builtin`].
pub type Run = fn(&mut Vm, &mut [Value]) -> Result<Value>;

impl Builtin {
    /// The parameter that takes the remaining arguments.
    pub const REST: &'static str = "...";
    /// A last parameter that lets [`Builtin::REST`] take named arguments too. They come last, and it
    /// gets their names as strings.
    pub const REST_NAMES: &'static str = "...names";

    /// A function that programs call by name.
    pub const fn new(name: &'static str, params: &'static [&'static str], run: Run) -> Builtin {
        Builtin { name, params, run, form: Form::Opaque, visible: true, sets_visibility: false }
    }

    /// The meaning of a [`poliz_ir::Service`].
    pub const fn service(name: &'static str, run: Run) -> Builtin {
        Builtin::new(name, &[], run)
    }

    /// Sets [`Builtin::form`].
    #[must_use]
    pub const fn form(self, form: Form) -> Builtin {
        Builtin { form, ..self }
    }

    /// Whether arguments of these names go to the parameters in order, as unnamed ones would.
    #[inline]
    pub fn takes_in_order(&self, names: &[Option<Name>]) -> bool {
        let is_own = |(at, name): (usize, &Option<Name>)| {
            name.as_ref().is_none_or(|name| self.params.get(at) == Some(&&**name))
        };
        names.is_empty()
            || (!self.params.contains(&Builtin::REST) && names.iter().enumerate().all(is_own))
    }

    /// Makes its result silent.
    #[must_use]
    pub const fn invisible(self) -> Builtin {
        Builtin { visible: false, ..self }
    }
}

/// A promise about what a [`Builtin`] gives for plain arguments in order, so that native code and
/// fused loops can do without calling it. In every case that the promise leaves out, it is called.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Form {
    /// No promise.
    Opaque,
    /// One argument of numbers or logicals: the function of each element, in the same shape.
    Map(Math),
    /// One argument of numbers or logicals: a plain vector of them as doubles.
    Double,
    /// One `Int` or `Number`: the function of it as a `Number`, if that is finite.
    Real(Math),
    /// One `Int` or `Number`: its absolute value, of the same kind, if that fits.
    Magnitude,
    /// One `Int` or `Number`: rounded down, as an `Int`, if that fits.
    FloorToInt,
    /// One `Int`, or a `Number` that is not NaN: -1, 0 or 1, as an `Int`.
    SignToInt,
    /// One finite `Number`: the nearest whole one, halves going away from zero, as a `Number`.
    Nearest,
    /// Two `Number`s that are whole and below 2^53 in magnitude: the exclusive or of their bits
    /// in two's complement, as a `Number`.
    ExclusiveOr,
    /// One vector: how many elements it has.
    Length,
    /// One matrix: how many rows it has.
    Rows,
    /// One matrix: how many columns it has.
    Columns,
    /// One argument of numbers or logicals: whether each is NULL, in the same shape.
    IsNull,
    /// Arguments of numbers or logicals: 0 plus the [`crate::sum`] of each in turn.
    Sum,
    /// One argument of numbers or logicals: their [`crate::summation::mean`].
    Mean,
    /// Numbers, not none: their [`crate::scalar::least`].
    Least,
    /// Numbers, not none: their [`crate::scalar::greatest`].
    Greatest,
    /// Two arguments of numbers: the [`crate::scalar::least`] of each pair, recycled.
    EachLeast,
    /// Two arguments of numbers: the [`crate::scalar::greatest`] of each pair, recycled.
    EachGreatest,
    /// Logicals and two arguments of numbers: for each logical the first's element if it is TRUE,
    /// the second's if FALSE, and else NULL, always as numbers, in the shape of the logicals.
    Choice,
    /// One whole number `n` that is not negative: the numbers from 1 to `n`.
    Count,
    /// Two numbers: their range. Or three whole ones: the steps of the third from the first, as far
    /// as the second.
    Steps,
    /// One vector: the numbers from 1 to its length.
    Positions,
    /// What only native code has a use for.
    Vector(VectorForm),
    /// As `Vector`, in a dialect that has integers, an empty value and promises.
    Typed(TypedForm),
    /// One string of ASCII: how many characters it has.
    Characters(Counted),
    /// One string of ASCII, not empty: the code of its first character.
    Code(Counted),
    /// One `Int` or `Number` from 0 to 127: the character of that code.
    Letter,
    /// A string of ASCII, a position in it from 1, and 1: the character there.
    Part,
    /// A string of ASCII, and the same position in it twice: the character there.
    Span,
    /// One argument: itself.
    Identity,
    /// One argument: itself, or if it is a long vector a snapshot of it, which stands for it.
    Loan,
    /// Its first argument with more after it, grown in place if nothing else holds that. A failure
    /// leaves the argument as it was.
    Extension,
}

impl Form {
    /// Whether the interpreter may fuse a call of it on long vectors.
    pub fn may_fuse(self) -> bool {
        !matches!(
            self,
            Form::Opaque
                | Form::Double
                | Form::Characters(_)
                | Form::Span
                | Form::Vector(_)
                | Form::Typed(_)
        )
    }
}

/// A [`Form`] of a function of vectors of numbers or logicals. Positions and counts are integers in
/// a dialect that has them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum VectorForm {
    /// One vector: 1 times each element in turn.
    Product,
    /// One vector of logicals, none NULL: all of them joined by the operator.
    Quantifier(poliz_ir::Logic),
    /// One vector of logicals, none NULL: the positions of those that are TRUE.
    Which,
    /// Numbers, not none and none NULL: the position of the first that is least.
    WhichLeast,
    /// As `WhichLeast`, of the greatest.
    WhichGreatest,
    /// Numbers, not none: the least and the greatest.
    Extremes,
    /// One vector: its elements backwards, as a plain vector.
    Reversed,
    /// One whole number that is not negative: so many zeros.
    Zeros,
    /// As `Zeros`, of FALSE.
    Falsehoods,
    /// A vector, a number of rows or of columns or both, and perhaps whether to go by rows: the matrix
    /// that it fills just once, or that one element fills.
    Shaped,
    /// A vector, and a whole number that is not negative: its elements so many times over.
    Repeated,
    /// One plain vector of numbers, not empty: each but the first, minus the one before.
    Differences,
    /// One vector of numbers: the running sums, with the precision of a short [`crate::sum`].
    RunningSums,
    /// A plain vector and a whole number: so many of its first elements, or all but so many.
    Head,
    /// As `Head`, of its last elements.
    Tail,
    /// A number that is not NULL, and numbers: whether it is among them.
    Member,
    /// Two matrices or plain vectors of a few numbers: each cell is 0 plus its terms in turn.
    MatrixProduct,
    /// One matrix: its rows as columns.
    Transposed,
    /// One matrix, not empty: its diagonal.
    Diagonal,
    /// One small matrix, not empty: the sum of each line. That of a row is 0 plus each element in
    /// turn, unless the dialect has integers. Any other is precise.
    LineSums(Lines),
    /// As `LineSums`, each over its count. With integers, it is a [`crate::summation::precise_mean`].
    LineMeans(Lines),
    /// Plain vectors of numbers, all of one length: the matrix that has them as its lines.
    Bound(Lines),
    /// One vector: its elements, as a plain vector.
    Flattened,
    /// A vector, not empty, and a function that gives a number for each element: those numbers.
    Mapped,
    /// A matrix, 1 or 2, and a function that gives a number for each row or column: those numbers.
    MappedLines,
    /// Two plain vectors, and perhaps a function: the matrix of that, or the product, of each pair.
    Outer,
}

/// One of the two ways to cut a matrix into lines.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lines {
    /// Its rows.
    Rows,
    /// Its columns.
    Columns,
}

/// A [`Form`] in a dialect that has integers, [`Value::Nil`] and promises. No number is NaN.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TypedForm {
    /// One argument: whether it is `Nil`.
    IsNil,
    /// One argument: itself, or the value of a promise that has been forced, made visible.
    Forced,
    /// One number that an integer can hold: that integer, rounded towards zero.
    Truncated,
    /// One range of numbers that integers can hold: those integers.
    Integers,
    /// A whole number and another number, both within the integers: TRUE.
    AreIntegers,
    /// Two such numbers: their range, as integers.
    IntegerRange,
    /// As [`Form::Count`], as integers.
    IntegerCount,
    /// As [`VectorForm::Zeros`], as integers.
    IntegerZeros,
    /// Two integers: the `and` of their bits, or the `or`, or with no operator the exclusive or.
    Bitwise(Option<poliz_ir::Logic>),
    /// Vectors: the precise sum of all their elements, as an integer unless one has doubles.
    Sum,
    /// One vector, not empty: the [`crate::summation::precise_mean`] of its elements.
    Mean,
    /// A vector or a list without attributes, and a function: the list of what that gives for each
    /// element.
    Listed,
    /// As [`VectorForm::Mapped`], with a third argument of the type of each result.
    Checked,
    /// A function, and vectors of numbers or lists of one length, without attributes: the list of
    /// what it gives for the elements at each position, or if it `simplifies` their vector.
    Zipped {
        /// Whether results that are single numbers make a vector.
        simplifies: bool,
    },
    /// One vector of logicals: whether one is FALSE.
    HasFalse,
    /// As [`Form::Choice`]. Or a logical, and two scalars: the first if it is TRUE, else the second.
    Choice,
}

/// What kind of number a [`Form`] counts in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Counted {
    /// [`Value::Int`].
    Int,
    /// [`Value::Number`].
    Number,
}

/// A function that the host supplies.
pub struct HostFunction {
    /// What programs call it.
    pub name: String,
    /// How many arguments it takes.
    pub arity: usize,
    /// Runs it. It must not unwind.
    pub run: Box<HostRun>,
}

/// The body of a [`HostFunction`].
pub type HostRun = dyn Fn(&mut Vm, &[Value]) -> Result<Value>;

impl std::fmt::Debug for HostFunction {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "<host function {}>", self.name)
    }
}

//! The constructs for which the notation is too poor, and how to tell that a program has one.

use crate::corpus::Case;
use poliz::Language::{self, Basic, ClassicBasic, Dl, RBasic};
use poliz_ir::{Constant, Inst, Module, OnError, Op, Terminator};
use std::collections::HashSet;

pub struct Construct {
    /// What the manual calls it.
    pub name: &'static str,
    /// A program whose dump does not run as it does.
    example: (Language, &'static str),
    occurs: fn(&Case, &Module) -> bool,
}

impl Construct {
    pub fn example(&self) -> Case {
        Case::new(self.example.0, self.example.1)
    }
}

pub const CONSTRUCTS: &[Construct] = &[
    Construct {
        name: "A function that is printed",
        example: (RBasic, "function(x) x + 1"),
        occurs: |case, _| prints_a_function(case),
    },
    Construct {
        name: "Two variables of one name",
        example: (Dl, "(let x = (val 1) in (add (let x = (val 2) in (var x)) (var x)))"),
        occurs: |case, module| {
            [Dl, Language::Vec].contains(&case.language) && has_namesakes(module)
        },
    },
    Construct {
        name: "A function that knows itself by the name of its call",
        example: (
            Dl,
            "(let f = (block (function n (var f))) in \
             (block (call (var f) (val 0)) (call (block (var f)) (val 0))))",
        ),
        occurs: |_, module| module.globals.values().any(|it| &*it.name == "#name of the call"),
    },
    Construct {
        name: "A call in parentheses",
        example: (RBasic, "(invisible(1))"),
        occurs: |_, module| {
            let insts: Vec<&Inst> = insts(module).collect();
            insts.windows(2).any(|it| matches!(it[0].op, Op::Call(_)) && is(it[1], "vector.show"))
        },
    },
    Construct {
        name: "`&&` and `\\|\\|` on other values than `TRUE` and `FALSE`",
        example: (RBasic, "2 && 3"),
        occurs: |_, module| insts(module).any(|it| matches!(it.op, Op::LeftTruth(..))),
    },
    Construct {
        name: "An argument's name that is no identifier",
        example: (RBasic, "stopifnot(\"a b\" = TRUE); 1"),
        occurs: |_, module| {
            insts(module).any(|it| matches!(&it.op, Op::Name(name) if name.contains([' ', ','])))
        },
    },
    Construct {
        name: "A computed `GOTO` or `GOSUB`",
        example: (Basic, "10 GOTO 2 * 10\n20 PRINT 1"),
        occurs: |_, module| {
            let mut exits = module.functions[Module::MAIN].blocks.values().flat_map(|it| &it.exit);
            exits.any(|it| matches!(it.terminator, Terminator::Switch { complete: true, .. }))
        },
    },
    Construct {
        name: "`OPTION BASE 1`",
        example: (Basic, "10 OPTION BASE 1\n20 DIM A(1)\n30 PRINT A(0)"),
        occurs: |case, _| case.text.to_uppercase().contains("OPTION BASE 1"),
    },
    Construct {
        name: "A second `DIM` of an array",
        example: (Basic, "10 DIM A(1)\n20 DIM A(1)"),
        occurs: |case, _| {
            let mut engine = poliz::Engine::new();
            engine.run(&case.program()).is_err_and(|it| it.to_string().contains("DIM already"))
        },
    },
    Construct {
        name: "A fraction that is rounded",
        example: (ClassicBasic, "10 LET A(1.5)=7\n20 PRINT A(2)"),
        occurs: |_, module| {
            let rounds =
                |it: &Inst| is(it, "classic.cint") || it.op == Op::Const(Constant::Number(0.5));
            insts(module).any(|it| !it.shown && rounds(it))
        },
    },
    Construct {
        name: "`STEP 0` in a program that keeps to ECMA-55",
        example: (
            ClassicBasic,
            "10 FOR I=1 TO 1 STEP 0\n20 LET N=N+1\n30 IF N=3 THEN 50\n40 NEXT I\n50 PRINT N",
        ),
        occurs: |case, module| {
            case.text.contains("STEP 0")
                && !insts(module).any(|it| is(it, "classic.zero_step_ends"))
        },
    },
    Construct {
        name: "A number in `DATA` that is read as a string",
        example: (ClassicBasic, "10 DATA 1.50\n20 READ A$\n30 PRINT A$"),
        occurs: |_, module| {
            insts(module).any(|it| is(it, "classic.read_text"))
                && insts(module).any(|it| is(it, "basic.data") && it.op.arity() == 2)
        },
    },
    Construct {
        name: "`ON ERROR`",
        example: (ClassicBasic, "10 ON ERROR GOTO 30\n20 PRINT 1/0\n30 PRINT ERL"),
        occurs: |_, module| module.on_error == OnError::Trap,
    },
];

pub fn prints_a_function(case: &Case) -> bool {
    let starts = ["(function ", "function(", "function (", "function {"];
    let printed = case.run().0;
    starts.iter().any(|start| printed.contains(start))
}

fn insts(module: &Module) -> impl Iterator<Item = &Inst> {
    module.functions.values().flat_map(|it| it.blocks_in_order()).flat_map(|it| &it.1.insts)
}

fn is(inst: &Inst, service: &str) -> bool {
    matches!(inst.op, Op::Service(it, _) if it.name == service)
}

/// Whether a function has a variable named as another of its own, one that it captures or a global.
fn has_namesakes(module: &Module) -> bool {
    module.functions.values().any(|function| {
        let mut names: HashSet<&str> = module.globals.values().map(|it| &*it.name).collect();
        let captures = function.captures.values().map(|it| &*it.name);
        !function.locals.values().map(|it| &*it.name).chain(captures).all(|it| names.insert(it))
    })
}

/// The names of those that a case has.
pub fn beyond_the_notation(case: &Case) -> Vec<&'static str> {
    let module = case.module();
    CONSTRUCTS.iter().filter(|it| (it.occurs)(case, &module)).map(|it| it.name).collect()
}

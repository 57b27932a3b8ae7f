//! What the judge says of answers as students write them.

use crate::corpus::Case;
use poliz::Language::{self, *};

const IF: &str = "if a < b then x = 1 else x = 2";
const WHILE: &str = "while n > 0 do\nn = n - 1\ndone";

const RIGHT: &[(Language, &str, &[&str])] = &[
    (
        Expr,
        "a + b * c",
        &["a b c * +", "a,b,c,*,+", "a\nb\nc\n*\n+\n", "a b c * + ;", "# mine\na b c * +"],
    ),
    (Vec, "a + b * c", &["a b c * +"]),
    (Basic, "a + b * c", &["a b c * +"]),
    (ClassicBasic, "a + b * c", &["a b c * +", "A B C * +"]),
    (RBasic, "a + b * c", &["a b c * +", "a b c * + print", "a b c * + ;"]),
    (RBasic, "x <- -y %% 2", &["&x y neg 2 % :=", "x y @ 2 %% <-", "x y ~ 2.0 %% = ;"]),
    (RBasic, "a <- b <- 1e3", &["&a &b 1000 :=^ :=", "a b 1e3 <- <-"]),
    (RBasic, "x[2] <- c('a', NULL)", &["x 2 \"a\" NULL c []<-", "&x 2 'a' NULL c/2 []:="]),
    (RBasic, "m[1, ] & !z", &["m, 1, _, [,], z, !, &", "m 1 _ [ , ] z not and"]),
    (RBasic, "if (a) x <- 1", &["a L1 !F &x 1 := L2 ! L1: NULL print L2:", "a 7 !F x 1 <-"]),
    (RBasic, "if (a) b else c", &["a M !F b E ! M: c E:", "a M !F b E ! M: c E: print"]),
    (RBasic, "for (i in v) f(i)", &["v each M: i next E JZ i f ; M JMP E:"]),
    (
        RBasic,
        "f <- function(x) n <<- x",
        &["f @f <- f(x): n x <<- return", "&f @f :=\nf(x):\n&^n x :=^ return"],
    ),
    (RBasic, "f(); {}", &["f print ; NULL print", "f ; NULL", "f"]),
    (RBasic, "f('a b' = 1)", &["1 a b= f/1"]),
    (RBasic, "print(x); y", &["x print y", "x print/1 print y print"]),
    (
        Expr,
        IF,
        &[
            "a b < else JZ x 1 = done JMP else: x 2 = done:",
            "a b < 11 !F x 1 := 14 ! x 2 :=",
            "a b < 10 !F x 1 := 13 ! x 2 :=",
            "a b < 12 !F x 1 := ; 16 ! x 2 := ;",
            "a b < 11 !F x 1 := ; 14 ! x 2 := ;",
            "a b < not L1 !F &x 2 := L2 ! L1: &x 1 := L2:",
            "a b < L3 !F x L4 ! L3: L5 ! L5: x 2 L6 ! L4: 1 L6: :=",
        ],
    ),
    (
        Expr,
        WHILE,
        &[
            "n 0 > 13 !F n n 1 - := 1 !",
            "T ! B: n n 1 - := T: n 0 > not B !F",
            "n 0 > E !F B: n n 1 - := n 0 > not B !F E:",
            "T ! B: n n 1 - := T: n 0 > B JNZ",
        ],
    ),
    (Expr, "print !0", &["0 not print", "0 ! print"]),
    (Basic, "IF A = B AND C <> 1 THEN X = 1", &["A B = C 1 <> AND 13 !F X 1 ="]),
    (Basic, "IF A > B THEN 100", &["A B > 8 !F 100 !", "A B > L !F 100 GOTO L:"]),
    (
        Basic,
        "10 INPUT N\n20 PRINT SQR(N)\n30 GOTO 10",
        &["10: N INPUT N SQR PRINT 10 GOTO", "&N read N sqr print 1 !"],
    ),
    (Basic, "10 GOTO 10", &["1 !", "L: M ! M: L !"]),
    (ClassicBasic, "IF A < B THEN X = 1", &["A B < NOT L !F E ! L: X 1 = E:"]),
    (Vec, "v[0] = f(a, 1); g(v);", &["v 0 a 1 f []= ; v g ;"]),
    (
        Vec,
        "fun main() { print(vec(1, 2)); }",
        &["1 2 vec print", "main(): 1 2 vec/2 print/1", "main ; main(): 1 2 vec print"],
    ),
    (
        Dl,
        "(let x = (val -1) in (add (var x) (val 2)))",
        &["x -1 = x 2 add", "&x -1 := ; x 2 + print"],
    ),
];

/// A program, an answer, and the pieces of what is said of it.
const WRONG: &[(Language, &str, &str, &[&str])] = &[
    (
        Expr,
        "a + b * c",
        "a b + c *",
        &[
            "expected 'c', found '+'",
            "<answer>:1:5",
            "precedence: '*' binds tighter than '+'",
            "(a + b) * c",
            "<program>:1:7",
        ],
    ),
    (Expr, "a * b + c", "a b c + *", &["precedence: '*' binds tighter than '+'"]),
    (Vec, "(a + b) * c", "a b c * +", &["grouping: the parentheses put '+' before '*'"]),
    (Vec, "a - b - c", "a b c - -", &["grouping: '-' groups from the left", "a - (b - c)"]),
    (Vec, "a + b + c", "a b c + +", &["grouping", "the value is the same"]),
    (RBasic, "a ^ b ^ c", "a b ^ c ^", &["grouping: '^' groups from the right"]),
    (RBasic, "-a ^ 2", "a @ 2 ^", &["precedence: '^' binds tighter than '-'"]),
    (RBasic, "x <- 1:n - 1", "x 1 n 1 - : <-", &["precedence: ':' binds tighter than '-'"]),
    (RBasic, "sqrt(a + b)", "a sqrt b +", &["inside the brackets of 'sqrt/1'"]),
    (Expr, "a + b * c", "a b c + *", &["each operator comes right after its own operands"]),
    (Expr, "a + b", "b a +", &["operands keep the order", "the value is the same"]),
    (Expr, "a + b * c", "b c * a +", &["operands keep the order", "the value is the same"]),
    (Expr, "2 * 3", "6", &["the value is the same", "2 * 3, not 6"]),
    (RBasic, "x <- 2 * 3 + y", "x 6 y + <-", &["the value is the same"]),
    (Expr, "a < b", "b a >", &["the value is the same"]),
    (Expr, "x = a + 1", "a 1 + x :=", &["the variable comes first"]),
    (Expr, "a + b", "a + b", &["the stack runs dry: '+' takes 2 values, and it holds 1 value"]),
    (RBasic, "a + b", "a b + +", &["the stack runs dry"]),
    (Expr, "a + b * c", "a c * +", &["'b' is missing, so the stack runs dry at '+'"]),
    (Expr, "a + b * c", "a b c *", &["ends too soon", "1 value is left over"]),
    (RBasic, "a + b", "a b + c", &["'c' is spare", "left over"]),
    (Vec, "f(a); x = 1;", "a f x 1 =", &["left over", "'drop' or ';'"]),
    (Expr, "a + b", "a b -", &["the program has '+' here, not '-'"]),
    (Expr, "a + b", "a ; b +", &["';' ends a statement"]),
    (Expr, "a + b", "&a b +", &["value is wanted here"]),
    (Expr, "a + b", "a b + print", &["'print' is spare"]),
    (Expr, "print a", "a", &["'print' is missing"]),
    (RBasic, "a", "a drop", &["'drop' is spare"]),
    (RBasic, "-a", "a -", &["prefix minus"]),
    (RBasic, "-1 + 2", "-1 2 +", &["an operation of its own: '1 neg'"]),
    (RBasic, "for (i in 1:3) f(i)", "i 1 <-", &["'VECTOR each L1:"]),
    (Basic, "FOR I = 1 TO 3", "I 1 = I 3 <=", &["'&I FROM TO STEP L1 for"]),
    (Vec, "f(a);", "a f", &["'drop' or ';'"]),
    (Expr, "F[n] = n", "F(n): n return", &["the value '@f'"]),
    (Expr, IF, "a b < L ! x 1 = E ! L: x 2 = E:", &["expected '!F', found '!'", "<answer>:1:9"]),
    (RBasic, "c(1, 2)", "1 2 c/1", &["here it is 2"]),
    (RBasic, "x[i] <- 1", "x i [] 1 <-", &["'&x I VALUE []:='"]),
    (RBasic, "a & b", "a b &&", &["expected 'and'"]),
    (Expr, "x = a and b", "x a b and =", &["'and' short-circuits"]),
    (RBasic, "f <- function() n <<- 1", "f @f <- f(): n 1 <- return", &["expected '<<-'"]),
    (Basic, "X = 1 / 2.0", "X 1 2 / =", &["expected '2.0'"]),
    (Basic, "READ X", "X read", &["expected 'read-data'"]),
    (
        Expr,
        IF,
        "a b < 12 !F x 1 := 14 ! x 2 :=",
        &["lands one off, a token too late: expected 11", "<answer>:1:7"],
    ),
    (Expr, IF, "a b < 10 !F x 1 := 14 ! x 2 :=", &["lands one off"]),
    (Expr, IF, "a b < 11 !F x 1 := 15 ! x 2 :=", &["one off, outside the POLIZ: expected 14"]),
    (Expr, IF, "a b < 10 !F x 1 := 13 ! x 3 :=", &["expected '2', found '3'"]),
    (Expr, IF, "a b < L2 !F x 1 := L2 ! L1: x 2 := L2:", &["expected 'L1'"]),
    (Expr, IF, "a b < L1 !F x 1 := L1: x 2 :=", &["a jump is missing"]),
    (Expr, IF, "a b < L1 !F x 2 := L2 ! L1: x 1 := L2:", &["the branches are swapped"]),
    (Expr, IF, "a b < not L1 !F x 1 := L2 ! L1: x 2 := L2:", &["the condition is inverted"]),
    (Expr, IF, "a b < L1 !F x 1 := L2 ! L1: x 2 :=", &["'L2', which is not placed"]),
    (Expr, IF, "a b < JZ L1 x 1 := JMP L2 L1: x 2 := L2:", &["a jump comes after its target"]),
    (Expr, IF, "a b < L1 !F x 1 := L1 ! L1: x 2 := L1:", &["marks two places"]),
    (Expr, WHILE, "n 0 > 13 !F n n 1 - := 2 !", &["lands one off", "expected 1"]),
    (Expr, WHILE, "n 0 > L !F n n 1 - := L:", &["expected a jump back"]),
    (Expr, WHILE, "L: n n 1 - := n 0 > not L !F", &["expected '0'"]),
    (Expr, "print 1", "L: L !", &["leads back to itself"]),
    (ClassicBasic, "IF A THEN X = 1", "A NOT L !F E ! L: X 1 = E:", &["bitwise"]),
    (Basic, "10 GOTO X\n20 PRINT 1", "X line-goto 2 print", &["expected '1'"]),
    (Expr, "F[n] = n", "F @F :=", &["'F' is missing", "'F(n):'"]),
    (Expr, "F[n] = n", "F @F := F(m): m return", &["expected 'F(n):'"]),
    (Expr, "a + b", "", &["found nothing"]),
    (Expr, "a + b", "ab+", &["put a blank"]),
    (Expr, "a + b", "(a b +)", &["no brackets"]),
    (Expr, "a + b", "а b +", &["Cyrillic letter"]),
    (Expr, "a + b", "a b + L ! M9 ! L:", &["not placed"]),
    (RBasic, "'a'", "\"a", &["not closed"]),
];

#[test]
fn these_are_right() {
    for &(language, program, answers) in RIGHT {
        for answer in answers {
            let verdict = Case::new(language, program).verdict(answer);
            assert!(verdict.is_right(), "{program}\n{verdict}");
        }
    }
}

#[test]
fn these_are_wrong_and_are_told_why() {
    let unexplained = WRONG.iter().filter_map(|&(language, program, answer, pieces)| {
        let verdict = Case::new(language, program).verdict(answer).to_string();
        let is_told =
            verdict.starts_with("wrong\n") && pieces.iter().all(|it| verdict.contains(it));
        (!is_told).then(|| format!("{program} | {answer}: no {pieces:?} in\n{verdict}\n\n"))
    });
    let unexplained: String = unexplained.collect();
    assert!(unexplained.is_empty(), "{unexplained}");
}

#[test]
fn another_value_is_not_called_the_same() {
    let pairs = [
        ("a - b", "b a -"),
        ("2 * 3", "5"),
        ("a - b - c", "a b c - -"),
        ("A$ + B$", "B$ A$ +"),
        ("7 / 2", "3.5"),
        ("7 / 2.0", "7 2 /"),
        ("a < b", "a b <="),
    ];
    for (program, answer) in pairs {
        let verdict = Case::new(Basic, program).verdict(answer);
        assert!(!verdict.is_right() && !verdict.to_string().contains("the same"), "{verdict}");
    }
}

#[test]
fn a_huge_answer_gets_a_short_verdict() {
    let case = Case::new(Expr, IF);
    for answer in [
        "a ".repeat(200_000),
        "x".repeat(1 << 20),
        "1 ! ".repeat(100_000),
        "a b < ".to_owned() + &"not ".repeat(100_000),
    ] {
        let verdict = case.verdict(&answer);
        assert!(!verdict.is_right() && verdict.to_string().len() < 2_000);
    }
}

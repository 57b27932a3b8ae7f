//! A POLIZ in a student's notation runs, and one that cannot is refused before it starts.

use poliz::Language::{self, *};
use poliz::{Answer, Engine, Jit};

const RUNS: &[(Language, &str, &str)] = &[
    (Expr, "2 3 4 * +", "14\n"),
    (Vec, "1, 2, vec, 3, *", "vec(3, 6)\n"),
    (Basic, "7 2 /", "3\n"),
    (ClassicBasic, "7 2 / ;", " 3.5 \n"),
    (RBasic, "7 2 %/% 7 2 %%", "3\n1\n"),
    (Dl, "5 1 add", "(val 6)\n"),
    (Expr, "n 3 = n 16 !F n print n n 1 - = 4 !", "3\n2\n1\n"),
    (Expr, "x 1 := x 1 = print", "1\n"),
    (Expr, "x 1 = x 1 = no JZ x print no:", "1\n"),
    (Basic, "P 0 = X P 0 = 1 1 = AND = X PRINT", "1\n"),
    (Expr, "A ! B: = x print E ! A: x 1 B ! E:", "1\n"),
    (Dl, "@f f(n): n return", "(var f)\n"),
    (Expr, "x 0 A !F 1 B ! A: 2 B: 5 + := x print", "7\n"),
    (Expr, "F @F = 5 F print F(n): n L !F n n 1 - F * return L: 1 return", "120\n"),
    (Expr, "x read x x * print", "49\n"),
    (RBasic, "x 1 2 3 c <- x 2 *", "2 4 6\n"),
    (RBasic, "x 1 2 c 3 4 c + <- x sum", "10\n"),
    (RBasic, "1 4 sqrt c", "1 2\n"),
    (RBasic, "a 1 <- c 3 <- t 2 <- a c t * +", "7\n"),
    (RBasic, "'a' FALSE quote= print", "a\n"),
    (RBasic, "a b 1 <- <- a b +", "2\n"),
    (RBasic, "1\n\"a\" cat/1\n2 @ ;", "1\na-2\n"),
    (RBasic, "1 3 : each L: i next E !F i print/1 ; L ! E:", "1\n2\n3\n"),
    (RBasic, "n 0 <- f @f <- 2 f ; n f(x): n x <<- return", "2\n"),
    (RBasic, "FALSE ! 8 !F 1 9 ! 2", "1\n"),
    (Basic, "I 1 2 1 E FOR I PRINT I NEXT E:", "1\n2\n"),
    (Basic, "A 3 dim = A 1 5 []= A 1 [] SQR 2 > PRINT", "1\n"),
    (Basic, "N 20 = N GOTO 10: 1 PRINT 20: 2 PRINT", "2\n"),
    (ClassicBasic, "x INPUT a 1 x []= A 1 [] B + PRINT", "? 7\n 7 \n"),
    (Vec, "main(): p 1 2 vec = p twice ; \"p = \" p print\ntwice(v): v v 2 * =", "p = vec(2, 4)\n"),
    (Vec, "a 1 2 vec = a a scalar2 print", "5\n"),
    (Dl, "f @f = 3 f gen f(n): n n add return", "(arr (val 0) (val 2) (val 4))\n"),
];

const REFUSALS: &[(Language, &str, &str)] = &[
    (Expr, "1 print 1 +", "the stack runs dry: '+' takes 2 values, and it holds 1 value"),
    (Expr, "1 2 3 + print", "'1' is left over"),
    (Expr, "1 print 9 !", "there is no address 9"),
    (Expr, "1 L9 !F", "'L9' is not placed"),
    (Expr, "1 3 !F", "between a target and its jump"),
    (Expr, "1 2 =", "takes a variable first"),
    (Expr, "&x 1 + print", "takes a value, and finds '&x'"),
    (Expr, "5 x L !F 1 L: print", "on one way here"),
    (Expr, "1 2 []", "'[]' is no token of expr"),
    (Expr, "F(n): n 1 +", "a function ends with 'return'"),
    (Expr, "F @F := F(n): @F return", "made in only one place"),
    (Expr, "1 return", "outside a function"),
    (RBasic, "TRUE TRUE &&", "short-circuits"),
    (RBasic, "&i next", "no 'each'"),
    (RBasic, "c L !F &x M ! L: &y M: 1 :=", "where two ways join"),
    (Basic, "1 2 SIN/2", "no token of basic"),
    (Vec, "1 f/1", "'f' is not written"),
];

fn run(language: Language, text: &str, jit: Jit) -> (String, String) {
    let (mut engine, mut errors) = (Engine::builder().jit(jit).build(), String::new());
    engine.set_input("7\n".as_bytes());
    engine.run_answer(&Answer::new(language, text), |error| errors += &error.report());
    (engine.take_output(), errors)
}

#[test]
fn these_run_in_both_tiers() {
    for &(language, text, output) in RUNS {
        for jit in [Jit::Off, Jit::Always] {
            assert_eq!(run(language, text, jit), (output.to_owned(), String::new()), "{text}");
        }
    }
}

#[test]
fn these_are_refused() {
    for &(language, text, reason) in REFUSALS {
        let (output, error) = run(language, text, Jit::Auto);
        assert!(
            output.is_empty()
                && error.starts_with("Error in the POLIZ: ")
                && error.contains(reason),
            "{text}\n{output}{error}"
        );
    }
}

#[test]
fn too_many_computed_jumps_are_refused() {
    let text: String = (1..=20_000).map(|line| format!("{line}: N line-goto\n")).collect();
    let (_, error) = run(Basic, &text, Jit::Auto);
    assert!(error.contains("at most 100 jumps may be computed\n   --> <answer>:101:"), "{error}");
}

#[test]
fn an_error_points_at_its_token() {
    let (output, error) = run(Basic, "1 print\n10 0 / print", Jit::Auto);
    assert_eq!(output, "1\n");
    assert!(error.starts_with("Error at line 2: division by zero\n --> <answer>:2:6"), "{error}");
}

#[test]
fn a_hot_loop_is_compiled() {
    let mut engine = Engine::builder().jit(Jit::After(10)).build();
    let answer = Answer::new(Expr, "i 0 = T ! B: i i 1 + = T: i 1000 < not B !F i");
    engine.run_answer(&answer, |error| panic!("{error}"));
    assert_eq!((&*engine.take_output(), engine.stats().compiled_loops > 0), ("1000\n", true));
}

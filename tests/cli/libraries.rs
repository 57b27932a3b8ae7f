//! `--include`.

use crate::sandbox::Folder;

#[test]
fn a_program_calls_its_library() {
    let programs = [
        ("vec", "fun twice(x) { return 2 * x; }", "fun main() { print(twice(21)); }", "42\n"),
        ("rbasic", "twice <- function(x) 2 * x # no line end", "twice(21)", "42\n"),
        ("expr", "TWICE[x] = 2 * x", "print TWICE[21]", "42\n"),
        ("basic", "10 DEF FNT(X) = 2 * X", "20 PRINT FNT(21)", "42\n"),
        ("classic-basic", "900 X=2*X:RETURN", "10 X=21:GOSUB 900:PRINT X:END", " 42 \n"),
    ];
    for (language, library, program, output) in programs {
        let folder = Folder::new().with("lib", library).with("main", program);
        folder.run(&format!("poliz --lang {language} --warn --include lib main")).prints(output);
    }
}

#[test]
fn an_error_names_its_own_file_and_line() {
    let folder = Folder::new()
        .with("a.vec", "fun one() {\r\n  return 1;\r\n}\r\n")
        .with("b.vec", "\nfun inverse(x) { return one() / x; }\n")
        .with("main.vec", "fun main() {\n\n  print(inverse(0));\n}\n");
    let ran = folder.run("poliz --include a.vec --include b.vec main.vec");
    ran.fails("", "Error at line 2: division by zero\n --> b.vec:2:31");
    ran.fails("", "in inverse, called at main.vec:3:9");
    folder.run("poliz --include a.vec --include a.vec main.vec").fails("", "a.vec:1:5");
}

#[test]
fn the_repl_starts_with_its_libraries() {
    let folder = Folder::new().with("a.vec", "fun one() { return 1; }").with("a.bas", "10 PRINT 5");
    folder.feed("poliz --include a.vec", "one() + 1\n").prints("2\n");
    folder.feed("poliz --include a.bas", "20 PRINT 6\nRUN\n").prints("5\n6\n");
}

#[test]
fn what_cannot_be_a_library_is_refused() {
    let folder = Folder::new().with("a.dl", "(val 1)").with("a.rbs", "1");
    folder.run("poliz --include a.dl a.dl").is_refused("--include is not for DL");
    folder.run("poliz --include b.rbs a.rbs").is_refused("cannot read b.rbs");
    folder.run("poliz --include a.rbs -e 2 -o a.rbs").is_refused("would overwrite");
}

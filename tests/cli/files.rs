//! Files as people save them.

use crate::sandbox::Folder;
use encoding_rs::{Encoding, KOI8_R, WINDOWS_1250, WINDOWS_1251};

/// For each language: an extension, a program in which `~` is a blank between tokens, its output,
/// and a code page that holds it.
const SAMPLES: [(&str, &str, &str, &Encoding); 6] = [
    ("rbs", "# сумма\nx~<-~1 +\n2\ncat(\"Привет, мир\", x)\n", "Привет, мир 3", WINDOWS_1251),
    ("R", "x~<-~\"Здравей, свят\"\nnchar(x)\n", "13\n", KOI8_R),
    ("BAS", "10~REM součet\n20~PRINT~\"Výsledek\"\n", "Výsledek\n", WINDOWS_1250),
    ("vecc", "fun~main()~{\n// suma\nprint(\"Różnica\");\n}\n", "Różnica\n", WINDOWS_1250),
    ("expr", "a~=~2\nprint~a * 3\n", "6\n", WINDOWS_1251),
    ("dl", "(add~(val~1)\n(val 2))\n", "(val 3)\n", WINDOWS_1250),
];

fn forms(sample: &str, code_page: &'static Encoding) -> Vec<(&'static str, Vec<u8>)> {
    let text = sample.replace('~', " ");
    let windows = text.replace('\n', "\r\n");
    let wide = |order: fn(u16) -> [u8; 2]| {
        format!("\u{feff}{windows}").encode_utf16().flat_map(order).collect()
    };
    vec![
        ("clean", text.clone().into()),
        ("BOM", format!("\u{feff}{text}").into()),
        ("UTF-16LE", wide(u16::to_le_bytes)),
        ("UTF-16BE", wide(u16::to_be_bytes)),
        ("code page", code_page.encode(&windows).0.into()),
        ("CR", text.replace('\n', "\r").into()),
        ("no final line end", text.trim_end().into()),
        ("Ctrl-Z", format!("{windows}\u{1a}").into()),
        ("#!", format!("#!/usr/bin/env poliz\n{text}").into()),
        ("no-break spaces", sample.replace('~', "\u{a0}").into()),
        (
            "no-break spaces in a code page",
            code_page.encode(&sample.replace('~', "\u{a0}")).0.into(),
        ),
    ]
}

#[test]
fn every_form_gives_the_clean_result_by_extension_and_by_content() {
    for (extension, sample, output, code_page) in SAMPLES {
        for (form, bytes) in forms(sample, code_page) {
            for name in [&format!("program.{extension}"), "code.txt"] {
                let ran = Folder::new().with(name, &bytes).run(&format!("poliz {name}"));
                assert_eq!(
                    (ran.status, &*ran.out, &*ran.err),
                    (0, output, ""),
                    "{extension} as {name}, {form}"
                );
            }
        }
    }
}

#[test]
fn a_doubtful_encoding_is_asked_for() {
    let folder = Folder::new().with("a.rbs", b"cat(\"\xD4\")");
    folder.run("poliz a.rbs").is_refused("line 1 reads \"Ф\" in windows-1251");
    folder.run("poliz --encoding cp1251 a.rbs").prints("Ф");
    folder.run("poliz --encoding koi8-r < a.rbs").prints("т");
    folder.run("poliz --encoding utf-8 a.rbs").is_refused("line 1 is not valid UTF-8");
    folder.run("poliz --encoding runes a.rbs").is_refused("unknown encoding 'runes'");
}

#[test]
fn a_look_alike_is_named_in_a_code_page_too() {
    Folder::new()
        .with("a.rbs", b"\xF5 <- 1")
        .run("poliz a.rbs")
        .fails("", "Cyrillic letter х (U+0445); type x");
}

#[test]
fn a_text_that_fits_several_languages_or_none_needs_lang() {
    for text in ["x = 7 / 2\nprint(x)", "", "what is this?"] {
        Folder::new().with("code.txt", text).run("poliz code.txt").is_refused("--lang");
    }
}

#[test]
fn a_text_with_errors_is_still_told_by_its_marks() {
    let texts = [
        ("x <- c(1,\ny <- )", "", "3 Syntax error"),
        ("10 PRINT (1", "", "Error in line 10"),
        ("fun main() { print(1) }", "", "Error at line 1"),
        ("print 1\nprint +", "1\n", "Syntax Error at line 2"),
        ("(add (val 1) (val", "ERROR\n", "Error at line 1"),
        ("(val)", "ERROR\n", "Error at line 1"),
    ];
    for (text, output, error) in texts {
        Folder::new().with("code.txt", text).run("poliz code.txt").fails(output, error);
    }
}

#[test]
fn what_looks_like_another_language_is_not_taken_for_it() {
    let texts = [
        ("(function(x) x)(8)", "8\n"),
        ("1e3", "1000\n"),
        ("fun main() {\nvar a = 0;\nif (a<-1) { a = 1; }\nprint(a);\n}", "0\n"),
        ("cat(\"\nprint 1\n\")", "\nprint 1\n"),
    ];
    for (text, output) in texts {
        Folder::new().with("code.txt", text).run("poliz code.txt").prints(output);
    }
}

#[test]
fn input_may_come_from_windows() {
    let folder = Folder::new().with("a.bas", "10 INPUT A$, N\n20 PRINT A$, N + 1\n");
    let text = "\u{feff}Иван\r\n41\r\n";
    folder.feed("poliz a.bas", text).prints("Иван 42\n");
    let wide: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    folder.feed("poliz a.bas", wide).prints("Иван 42\n");
}

#[test]
fn input_in_a_code_page_is_refused_by_name() {
    let input = WINDOWS_1251.encode("привет\n").0;
    Folder::new()
        .with("a.rbs", "readLines(\"stdin\")")
        .feed("poliz a.rbs", input)
        .fails("", "UTF-8");
}

#[test]
fn a_form_that_no_language_accepts_is_taken_for_dl() {
    Folder::new().with("input.txt", "(foo 1)").run("poliz input.txt").fails("ERROR\n", "keyword");
}

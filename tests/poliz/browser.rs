//! The page of a trace, in a real browser. `make browser` runs this; it needs Chromium.
//!
//! A script is put at the end of the page. It presses keys and buttons, and writes down what the
//! panels show; the browser then prints the page as it has become.

use poliz::{Engine, Language, Program, Tracing};
use serde_json::{Value, json};
use std::process::Command;

/// What `browser.js` sees on the page of a program.
fn observations(text: &str, name: &str, steps: usize) -> Value {
    let program = Program::new(Language::RBasic, text).named(name);
    let trace = Engine::new().trace(&program, &Tracing::default().steps(steps), |_| ()).unwrap();
    let folder = tempfile::tempdir().unwrap();
    let page = folder.path().join("trace.html");
    std::fs::write(
        &page,
        format!("{}<script>{}</script>", trace.page(), include_str!("browser.js")),
    )
    .unwrap();
    let mut browser = Command::new(std::env::var_os("CHROMIUM").unwrap_or("chromium".into()));
    browser.args([
        "--headless",
        "--no-sandbox",
        "--disable-gpu",
        "--disable-background-networking",
    ]);
    browser.args([
        "--disable-component-update",
        "--no-first-run",
        "--window-size=1280,720",
        "--dump-dom",
    ]);
    browser.arg(format!("--user-data-dir={}", folder.path().join("profile").display())).arg(&page);
    let dom = String::from_utf8(browser.output().expect("Chromium is installed").stdout).unwrap();
    let json = dom
        .rsplit_once(r#"<script id="seen" type="application/json">"#)
        .expect("the scripts ran")
        .1;
    serde_json::from_str(json.split_once("</script>").unwrap().0).unwrap()
}

#[test]
#[ignore = "needs Chromium"]
fn the_page_steps_by_keys_buttons_and_the_slider() {
    let seen = observations("n <- 2 # счёт 𝄞\nwhile (n > 0) n <- n - 1\nn", "count.rbs", 100);
    let state = |step: u32, token: &str, source: &str, stack: &[&str], variables: &[&str]| json!({ "step": step, "token": token, "source": source, "stack": stack, "variables": variables });
    assert_eq!(seen["start"], state(0, "", "", &["empty"], &[]));
    assert_eq!(seen["twoKeys"], state(2, "2", "2", &["2", "&n"], &[]));
    assert_eq!(seen["nextButton"], state(3, ":=", "<-", &["empty"], &["n=2"]));
    assert_eq!(seen["backKey"], seen["twoKeys"]);
    assert_eq!(seen["slider"], state(6, ">", ">", &["TRUE"], &["n=2"]));
    assert_eq!(seen["backButton"], state(5, "0", "0", &["0", "2"], &["n=2"]));
    assert_eq!(seen["endKey"], state(34, "print", "n", &["empty"], &["n=0"]));
    assert_eq!(seen["homeKey"], seen["start"]);
    assert_eq!((&seen["output"], &seen["outputAtStart"]), (&json!("0\n"), &json!("")));
    assert_eq!((&seen["arcs"], &seen["stepsThatJump"]), (&json!(2), &json!([15, 27, 32])));
    assert_eq!((&seen["panelsInView"], &seen["notice"]), (&json!(5), &json!("")));
    assert_eq!((&seen["errors"], &seen["loaded"]), (&json!([]), &json!(0)));
}

#[test]
#[ignore = "needs Chromium"]
fn the_programs_text_stays_text() {
    let markup = "</script><script>document.title='broken'</script><!--<img src=x>&amp;";
    let text = format!("s <- \"{markup}\"\ncat(s)\nrepeat {{ s; if (TRUE) break }}; stop(s)");
    let seen = observations(&text, "lessons/<img src=x>.rbs", 100);
    assert_eq!(
        (&seen["sourceText"], &seen["title"]),
        (&json!(text), &json!("<img src=x>.rbs: POLIZ trace"))
    );
    assert_eq!(seen["output"], format!("{markup}11 Stopped: {markup}\n"));
    assert_eq!(
        (&seen["errors"], &seen["loaded"], &seen["images"]),
        (&json!([]), &json!(0), &json!(0))
    );
    assert_eq!(seen["isSourceCutOff"], false);
    let seen = observations(&text, "cut", 8);
    assert_eq!(seen["notice"], "The trace stopped after 8 steps; the program ran on.");
}

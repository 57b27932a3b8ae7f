//! Links the release binaries so that they start quickly on Linux with the GNU C library.
//!
//! Half of a one-line program's time would go to the dynamic loader: it maps three libraries, and
//! adjusts some 15,000 pointers to the address at which the binary landed. A binary with a fixed
//! address and its libraries inside needs none of that. Cargo has no setting for this that spares
//! the tests and survives `cargo install`, so the linker gets its arguments from here.
//!
//! `POLIZ_LINK` chooses the way: see `docs/cli.md`. A program that embeds the library is not affected.

use std::{env, fs, io, path::Path, path::PathBuf, process::Command};

/// What the standard library asks for as shared libraries.
const SHARED: [&str; 7] = ["gcc_s", "util", "rt", "pthread", "m", "dl", "c"];
/// The same as archives.
const ARCHIVES: &str =
    "-Wl,-Bstatic,--start-group,-lutil,-lrt,-lpthread,-lm,-ldl,-lgcc_eh,-lgcc,-lc,--end-group";
/// Uses what is most likely to break: threads, unwinding and the mathematical library.
const PROBE: &str = "fn main() {
    let thread = std::thread::spawn(|| panic!(\"{}\", std::hint::black_box(1f64).tan()));
    assert!(thread.join().is_err());
}";

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-env-changed=POLIZ_LINK");
    let target = variable("TARGET");
    let has_binaries = env::var_os("CARGO_FEATURE_CLI").is_some();
    if !has_binaries || !target.ends_with("-linux-gnu") || target != variable("HOST") {
        return Ok(());
    }
    let folder = PathBuf::from(variable("OUT_DIR"));
    let fixed = vec!["-no-pie".to_owned()];
    let ways = match &*variable("POLIZ_LINK") {
        "" if variable("PROFILE") != "release" => vec![],
        "" | "static" => vec![without_shared_libraries(&folder)?, fixed],
        "fixed" => vec![fixed],
        "plain" => vec![],
        other => {
            return Err(io::Error::other(format!(
                "POLIZ_LINK is {other}, not static, fixed or plain"
            )));
        }
    };
    fs::write(folder.join("probe.rs"), PROBE)?;
    for argument in ways.into_iter().find(|way| works(way, &folder)).unwrap_or_default() {
        println!("cargo::rustc-link-arg-bins={argument}");
    }
    Ok(())
}

fn variable(name: &str) -> String {
    env::var(name).unwrap_or_default()
}

/// rustc's own arguments cannot be taken back, so each shared library that they name is hidden
/// behind an empty linker script.
fn without_shared_libraries(folder: &Path) -> io::Result<Vec<String>> {
    let empty = folder.join("empty");
    fs::create_dir_all(&empty)?;
    for name in SHARED {
        fs::write(empty.join(format!("lib{name}.so")), "/* Linked as an archive instead. */\n")?;
    }
    Ok(vec![format!("-L{}", empty.display()), "-no-pie".into(), "-static".into(), ARCHIVES.into()])
}

/// Whether a program that is linked so runs. Many systems have no archive of their C library.
fn works(arguments: &[String], folder: &Path) -> bool {
    let succeeds = |command: &mut Command| command.output().is_ok_and(|it| it.status.success());
    let mut rustc = Command::new(variable("RUSTC"));
    rustc.arg(folder.join("probe.rs")).arg("--out-dir").arg(folder);
    rustc.args(variable("CARGO_ENCODED_RUSTFLAGS").split('\x1f').filter(|it| !it.is_empty()));
    rustc.args(env::var("RUSTC_LINKER").map(|linker| format!("-Clinker={linker}")));
    rustc.args(arguments.iter().map(|argument| format!("-Clink-arg={argument}")));
    succeeds(&mut rustc) && succeeds(&mut Command::new(folder.join("probe")))
}

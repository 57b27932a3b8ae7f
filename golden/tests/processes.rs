//! Running somebody's interpreter, on every system: `sh` and process groups, or `cmd` and job objects.
//!
//! There is no script that both shells read, so this binary is also the interpreter. Its "program" is
//! a word that says how to behave.

use libtest_mimic::{Arguments, Trial};
use poliz_golden::{
    Bounds, Case, Comparison, Interpreter, Marks, Runner, ShellCommand, Student, mark, report,
};
use std::io::{self, Write};
use std::process::{Command, ExitCode};
use std::{env, fs, num::NonZeroUsize, path::Path, thread, time::Duration};

/// The argument with which this binary is the interpreter.
const INTERPRET: &str = "interpret";
/// Both shells give several of these characters a meaning.
const AWKWARD: &str = "Пётр & it's ^(a)! $b";

fn main() -> io::Result<ExitCode> {
    if env::args().nth(1).as_deref() == Some(INTERPRET) {
        return interpret(env::args().nth(2));
    }
    let (start, own) = (env::current_dir()?, env::current_exe()?);
    let desk = tempfile::tempdir()?;
    for folder in [".", "my build", "class/ann", &format!("class/{AWKWARD}")] {
        let folder = desk.path().join(folder);
        fs::create_dir_all(&folder)?;
        fs::copy(&own, folder.join("mine").with_extension(env::consts::EXE_EXTENSION))?;
    }
    fs::create_dir(desk.path().join("class/late"))?;
    env::set_current_dir(&desk)?;

    macro_rules! trials {
        ($($test:ident),*) => { vec![$(Trial::test(stringify!($test), || Ok($test()))),*] };
    }
    let trials = trials![
        a_file_name_is_never_read_as_a_command,
        input_reaches_the_interpreter,
        a_relative_command_is_found_from_a_fresh_folder,
        a_missing_student_is_told_from_a_wrong_one,
        a_missing_command_marks_nobody,
        misbehaviour_is_named,
        no_process_is_left_behind
    ];
    let conclusion = libtest_mimic::run(&Arguments::from_args(), trials);
    env::set_current_dir(start)?;
    Ok(conclusion.exit_code())
}

fn interpret(file: Option<String>) -> io::Result<ExitCode> {
    let program = match file.as_deref() {
        None => return fs::copy("input.txt", "output.txt").map(|_| ExitCode::SUCCESS),
        Some("-") => io::read_to_string(io::stdin())?,
        Some(file) => fs::read_to_string(file)?,
    };
    let file = Path::new(file.as_deref().unwrap_or_default());
    match &*program {
        "echo" => print!("{}", io::read_to_string(io::stdin())?),
        "abort" => std::process::abort(),
        "flood" => while io::stdout().write_all(&[b'\n'; 4096]).is_ok() {},
        "hoard" => hang(vec![1_u8; 200 << 20]),
        "hang" => hang(()),
        "leave a child" | "wait for a child" => {
            let child = file.with_extension("child");
            fs::write(&child, "hold a lock")?;
            #[expect(clippy::zombie_processes, reason = "the checker is to end it")]
            Command::new(env::current_exe()?).arg(INTERPRET).arg(child).spawn().unwrap();
            while !file.with_extension("locked").exists() {
                thread::sleep(Duration::from_millis(10));
            }
            if program == "wait for a child" {
                while io::stdout().write_all(&[b'\n'; 4096]).is_ok() {}
                hang(());
            }
            print!("{program}");
        }
        "hold a lock" => {
            let lock = fs::File::create(file.with_extension("lock"))?;
            lock.lock()?;
            fs::write(file.with_extension("locked"), "")?;
            hang(lock);
        }
        _ => print!("{program}"),
    }
    Ok(ExitCode::SUCCESS)
}

fn hang<T>(held: T) {
    thread::sleep(Duration::from_secs(600));
    std::hint::black_box(held);
}

/// A case that expects its own program for output.
fn case(name: &str, program: &str) -> Case {
    let case = Case { program: format!("{name}.dl").into() };
    fs::write(&case.program, program).unwrap();
    fs::write(case.program.with_extension("out"), program).unwrap();
    case
}

fn shell(template: &str) -> ShellCommand {
    ShellCommand { template: template.to_owned(), ..ShellCommand::default() }
}

fn with_files(template: &str) -> ShellCommand {
    let [input_file, output_file] = ["input.txt", "output.txt"].map(|name| Some(name.into()));
    ShellCommand { input_file, output_file, ..shell(template) }
}

fn runner(shell: ShellCommand) -> Runner<'static> {
    let bounds = Bounds { time: Duration::from_secs(60), output: 1 << 20, memory: None };
    Runner { interpreter: Interpreter::Shell(shell), bounds, supervisor: None }
}

#[track_caller]
fn passes(shell: ShellCommand, case: &Case) {
    let template = shell.template.clone();
    assert_eq!(runner(shell).check(case).failure(), None, "{template}");
}

fn marks(students: &[Student], case: &Case) -> Result<Marks, String> {
    let attempt = |runner: &Runner, exercise: &_| runner.attempt(exercise, Comparison::Exact);
    mark(vec![case.load().unwrap()], students, NonZeroUsize::MIN, attempt)
}

fn a_file_name_is_never_read_as_a_command() {
    let case = case(AWKWARD, "1");
    for template in ["", "{}", "\"{}\"", "'{}'", "- < {}", "-<{}", "{} | ./mine interpret -"] {
        passes(shell(&format!("./mine interpret {template}")), &case);
    }
    let verdict = runner(shell("./mine interpret")).check(&self::case("%PATH%", "1"));
    let is_refused = verdict.failure().map(|it| it.summary.contains("% sign"));
    assert_eq!(is_refused, cfg!(windows).then_some(true), "{verdict:?}");
}

fn input_reaches_the_interpreter() {
    let case = case("input", "echo");
    fs::write("input.in", "5\n").unwrap();
    fs::write("input.out", "5\n").unwrap();
    passes(shell("./mine interpret"), &case);
}

fn a_relative_command_is_found_from_a_fresh_folder() {
    let case = case("files", "1");
    for template in
        ["./mine interpret", "\"my build/mine\" interpret", "./mine interpret {} > output.txt"]
    {
        passes(with_files(template), &case);
    }
    if cfg!(windows) {
        passes(with_files("mine interpret"), &case);
        passes(with_files(r"class\ann\mine.exe interpret"), &case);
    }
    assert!(!Path::new("output.txt").exists());
}

fn a_missing_student_is_told_from_a_wrong_one() {
    let case = case("class", "1");
    for shell in [shell("{student}/mine interpret {}"), with_files("{student}/mine interpret")] {
        let class = Student::class(Path::new("class"), &shell, &runner(shell.clone())).unwrap();
        let sheet = report::csv(&marks(&class, &case).unwrap()).unwrap();
        let rows = format!("\u{feff}name,.,total\r\nann,1,1\r\nlate,,missing\r\n{AWKWARD},1,1\r\n");
        assert_eq!(String::from_utf8(sheet).unwrap(), rows);
    }
    let wrong = [Student { name: "ann".into(), runner: runner(shell("./mine interpret {}.old")) }];
    assert!(!marks(&wrong, &case).unwrap().are_full());
}

fn a_missing_command_marks_nobody() {
    let case = case("missing", "1");
    for shell in [shell("./mien {}"), shell("mien"), with_files("./mien")] {
        let student = Student { name: "ann".into(), runner: runner(shell) };
        let refusal = marks(&[student], &case).unwrap_err();
        assert!(refusal.contains("mien"), "{refusal}");
    }
}

fn misbehaviour_is_named() {
    let usual = runner(shell("./mine interpret"));
    let mut faults = vec![
        ("abort", usual.bounds, "crashed with"),
        ("flood", usual.bounds, "wrote more than 1 MB"),
        ("hang", Bounds { time: Duration::from_millis(500), ..usual.bounds }, "timed out"),
    ];
    if cfg!(any(target_os = "linux", windows)) {
        faults.push(("hoard", Bounds { memory: Some(100 << 20), ..usual.bounds }, "100 MB"));
    }
    for (program, bounds, fault) in faults {
        let verdict = Runner { bounds, ..usual.clone() }.check(&case(program, program));
        assert!(verdict.failure().is_some_and(|it| it.summary.contains(fault)), "{verdict:?}");
    }
}

fn no_process_is_left_behind() {
    for (program, is_right) in [("leave a child", true), ("wait for a child", false)] {
        let case = case(program, program);
        let verdict = runner(shell("./mine interpret")).check(&case);
        assert_eq!(verdict.failure().is_none(), is_right, "{verdict:?}");
        // The system takes a lock from a process that has ended.
        let lock = fs::File::open(case.program.with_extension("lock")).unwrap();
        let is_free = |_| {
            thread::sleep(Duration::from_millis(10));
            lock.try_lock().is_ok()
        };
        assert!((0..3000).any(is_free), "{program}: the child is still there");
    }
}

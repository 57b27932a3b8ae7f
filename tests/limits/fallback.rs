//! Where the system refuses executable memory, the interpreter carries on alone.

use crate::native::{HOT, Hot};
use crate::process::{Poliz, finish};
use libc::{BPF_ABS, BPF_JEQ, BPF_JMP, BPF_JSET, BPF_LD, BPF_RET, BPF_W, sock_filter, sock_fprog};
use std::os::unix::process::CommandExt;

/// A seccomp filter under which only the mapping of a file can be executable, as under SELinux's
/// `deny_execmem`. A jump's two numbers say how many instructions to skip if it holds, and if not.
fn filter() -> [sock_filter; 10] {
    let step = |code: u32, k: u32, jt, jf| sock_filter { code: code as u16, jt, jf, k };
    let load = |offset| step(BPF_LD | BPF_W | BPF_ABS, offset, 0, 0);
    let argument = |index: u32| load(16 + 8 * index + 4 * u32::from(cfg!(target_endian = "big")));
    [
        load(0),
        step(BPF_JMP | BPF_JEQ, libc::SYS_mprotect as u32, 3, 0),
        step(BPF_JMP | BPF_JEQ, libc::SYS_mmap as u32, 0, 6),
        argument(3),
        step(BPF_JMP | BPF_JSET, libc::MAP_ANONYMOUS as u32, 0, 4),
        argument(2),
        step(BPF_JMP | BPF_JSET, libc::PROT_EXEC as u32, 0, 2),
        step(BPF_RET, libc::SECCOMP_RET_ERRNO | libc::EACCES as u32, 0, 0),
        step(BPF_RET, libc::SECCOMP_RET_ALLOW, 0, 0),
        step(BPF_RET, libc::SECCOMP_RET_ALLOW, 0, 0),
    ]
}

fn refuse_executable_memory() -> std::io::Result<()> {
    let mut filter = filter();
    let program = sock_fprog { len: filter.len() as u16, filter: filter.as_mut_ptr() };
    // SAFETY: the kernel copies the program, which lives until then.
    let installed = unsafe {
        libc::prctl(libc::PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) == 0
            && libc::prctl(libc::PR_SET_SECCOMP, libc::SECCOMP_MODE_FILTER, &raw const program) == 0
    };
    if installed { Ok(()) } else { Err(std::io::Error::last_os_error()) }
}

#[test]
fn hot_programs_run_without_executable_memory() {
    for Hot { language, source, output, compiled } in HOT {
        for tier in ["--jit auto", "--jit always"] {
            let poliz = Poliz::new(language, source);
            let mut command = poliz.command(&format!("{tier} --stats"));
            // SAFETY: the function allocates nothing and only makes system calls.
            unsafe { command.pre_exec(refuse_executable_memory) };
            let run = finish(command.spawn().unwrap());
            assert!(run.status.success() && run.errors.is_empty(), "{source}\n{run:?}");
            assert_eq!((run.output.as_str(), run.count(compiled)), (*output, 0), "{source}");
        }
    }
}

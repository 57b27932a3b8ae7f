//! What `RBasic.exe` and `RBasicScript.exe` are in the Windows archive, which cannot hold links.
//!
//! It starts the `poliz.exe` beside it with its own command line, untouched. That begins with the
//! launcher's name, by which `poliz` knows which command to be.

use std::os::windows::ffi::OsStrExt;
use std::ptr::null;
use std::{io, process};
use windows_sys::Win32::System::Console::SetConsoleCtrlHandler;
use windows_sys::Win32::System::Environment::GetCommandLineW;
use windows_sys::Win32::System::JobObjects::{
    AssignProcessToJobObject, CreateJobObjectW, JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE,
    JOBOBJECT_EXTENDED_LIMIT_INFORMATION as JobLimits, JobObjectExtendedLimitInformation,
    SetInformationJobObject,
};
use windows_sys::Win32::System::Threading::{
    CreateProcessW, GetCurrentProcess, GetExitCodeProcess, GetStartupInfoW, INFINITE,
    WaitForSingleObject,
};

fn main() {
    process::exit(launch().unwrap_or_else(|error| {
        eprintln!("cannot start poliz.exe, which must be in the same folder: {error}");
        2
    }))
}

fn launch() -> io::Result<i32> {
    let poliz = std::env::current_exe()?.with_file_name("poliz.exe");
    let poliz: Vec<u16> = poliz.as_os_str().encode_wide().chain([0]).collect();
    share_fate();
    let (mut start, mut child, mut status) = Default::default();
    // SAFETY: the strings end in 0, nothing else uses the command line, and the other pointers are
    // to live values or may be null.
    unsafe {
        GetStartupInfoW(&mut start);
        let (file, line) = (poliz.as_ptr(), GetCommandLineW().cast_mut());
        if CreateProcessW(file, line, null(), null(), 1, 0, null(), null(), &start, &mut child) == 0
        {
            return Err(io::Error::last_os_error());
        }
        // Ctrl+C reaches the child too, which answers it.
        SetConsoleCtrlHandler(None, 1);
        WaitForSingleObject(child.hProcess, INFINITE);
        GetExitCodeProcess(child.hProcess, &mut status);
    }
    Ok(status as i32)
}

/// Has the system end the child if this process is killed, as a judge does at its time limit.
fn share_fate() {
    let mut limits = JobLimits::default();
    limits.BasicLimitInformation.LimitFlags = JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE;
    let (address, size) = ((&raw const limits).cast(), size_of::<JobLimits>() as u32);
    // SAFETY: the limits are live and have that size. Without a job, the later calls only fail.
    unsafe {
        let job = CreateJobObjectW(null(), null());
        SetInformationJobObject(job, JobObjectExtendedLimitInformation, address, size);
        AssignProcessToJobObject(job, GetCurrentProcess());
    }
}

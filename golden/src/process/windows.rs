//! Job objects and Ctrl+C on Windows.
//!
//! A run is a job, which no process can leave. The system ends a job when its last handle closes, so
//! nothing is left behind even if `poliz` itself is killed.

use std::os::windows::io::{AsRawHandle, FromRawHandle, OwnedHandle};
use std::os::windows::process::CommandExt;
use std::process::{Child, Command, ExitStatus};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};
use std::{io, ptr};
use windows_sys::Win32::Foundation::{HANDLE, NTSTATUS};
use windows_sys::Win32::System::Console::SetConsoleCtrlHandler;
use windows_sys::Win32::System::JobObjects::{
    AssignProcessToJobObject, CreateJobObjectW, JOB_OBJECT_LIMIT_DIE_ON_UNHANDLED_EXCEPTION,
    JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE, JOBOBJECT_BASIC_ACCOUNTING_INFORMATION as Accounting,
    JOBOBJECT_EXTENDED_LIMIT_INFORMATION as JobLimits, JOBOBJECTINFOCLASS,
    JobObjectBasicAccountingInformation, JobObjectBasicProcessIdList,
    JobObjectExtendedLimitInformation, QueryInformationJobObject, SetInformationJobObject,
    TerminateJobObject,
};
use windows_sys::Win32::System::ProcessStatus::{GetProcessMemoryInfo, PROCESS_MEMORY_COUNTERS};
use windows_sys::Win32::System::Threading::{
    CREATE_NEW_PROCESS_GROUP, CREATE_SUSPENDED, OpenProcess, PROCESS_QUERY_LIMITED_INFORMATION,
};
use windows_sys::core::BOOL;

#[link(name = "ntdll")]
unsafe extern "system" {
    /// The standard library keeps the new thread's handle to itself, so `ResumeThread` is of no use.
    fn NtResumeProcess(process: HANDLE) -> NTSTATUS;
}

static CANCELLED: AtomicBool = AtomicBool::new(false);

/// How long to wait for ended processes to let go of their files.
const PATIENCE: Duration = Duration::from_secs(1);

const CRASHES: [(u32, &str); 6] = [
    (0xC000_0005, "an access violation"),
    (0xC000_001D, "an illegal instruction"),
    (0xC000_0094, "a division by zero"),
    (0xC000_00FD, "a stack overflow"),
    (0xC000_0374, "a corrupt heap"),
    (0xC000_0409, "an abort"),
];

/// Makes Ctrl+C end the runs, and leave this process to report on them.
#[derive(Debug)]
pub struct Supervisor;

impl Supervisor {
    /// It changes the whole process, so only a program's `main` should make one.
    pub fn install() -> Supervisor {
        extern "system" fn cancel(_: u32) -> BOOL {
            CANCELLED.store(true, Relaxed);
            1
        }
        // SAFETY: the handler only stores to an atomic.
        unsafe { SetConsoleCtrlHandler(Some(cancel), 1) };
        Supervisor
    }

    /// Whether the process has been told to stop.
    pub fn is_cancelled(&self) -> bool {
        CANCELLED.load(Relaxed)
    }
}

/// A process and the job that holds it.
pub(super) struct Tree {
    pub(super) root: Child,
    job: OwnedHandle,
}

impl Tree {
    /// The process is held until it is in the job, or it could start another outside it.
    pub(super) fn start(command: &mut Command, _: Option<&Supervisor>) -> io::Result<Tree> {
        let job = new_job()?;
        let mut root =
            command.creation_flags(CREATE_SUSPENDED | CREATE_NEW_PROCESS_GROUP).spawn()?;
        // SAFETY: both handles are open.
        let is_running = unsafe {
            AssignProcessToJobObject(job.as_raw_handle(), root.as_raw_handle()) != 0
                && NtResumeProcess(root.as_raw_handle()) >= 0
        };
        if !is_running {
            let error = io::Error::last_os_error();
            root.kill()?;
            return Err(error);
        }
        Ok(Tree { root, job })
    }

    /// The resident bytes of the job. The job's own figure is of committed memory, of which a virtual
    /// machine claims much that it never touches.
    pub(super) fn memory(&self) -> usize {
        let members = self.query::<Members>(JobObjectBasicProcessIdList);
        members
            .ids
            .iter()
            .flatten()
            .take(members.listed as usize)
            .map(|&id| resident(id as u32))
            .sum()
    }

    /// Ends the job, and waits until its folder can be deleted.
    pub(super) fn end(mut self, _may_have_strays: bool) -> io::Result<()> {
        // SAFETY: the handle is open.
        unsafe { TerminateJobObject(self.job.as_raw_handle(), 1) };
        self.root.wait()?;
        let start = Instant::now();
        while self.query::<Accounting>(JobObjectBasicAccountingInformation).ActiveProcesses > 0
            && start.elapsed() < PATIENCE
        {
            std::thread::sleep(Duration::from_millis(1));
        }
        Ok(())
    }

    /// The structure that belongs to `class`; all zeros if the system does not tell.
    fn query<T: Default>(&self, class: JOBOBJECTINFOCLASS) -> T {
        let mut answer = T::default();
        let (place, size) = ((&raw mut answer).cast(), size_of::<T>() as u32);
        // SAFETY: at most `size` bytes are written, to a structure of plain numbers.
        unsafe {
            QueryInformationJobObject(self.job.as_raw_handle(), class, place, size, ptr::null_mut())
        };
        answer
    }
}

/// `JOBOBJECT_BASIC_PROCESS_ID_LIST`, with room for 256 processes.
#[derive(Default)]
#[repr(C)]
struct Members {
    assigned: u32,
    listed: u32,
    ids: [[usize; 32]; 8],
}

/// The bytes of a process's working set; none if it has ended.
fn resident(id: u32) -> usize {
    let mut counters = PROCESS_MEMORY_COUNTERS::default();
    // SAFETY: a handle that is not null is ours to own, and the size is that of `counters`.
    unsafe {
        let handle = OpenProcess(PROCESS_QUERY_LIMITED_INFORMATION, 0, id);
        if !handle.is_null() {
            let process = OwnedHandle::from_raw_handle(handle);
            let size = size_of_val(&counters) as u32;
            GetProcessMemoryInfo(process.as_raw_handle(), &raw mut counters, size);
        }
    }
    counters.WorkingSetSize
}

/// A job that ends with its handle, and in which a crash opens no dialogue box.
fn new_job() -> io::Result<OwnedHandle> {
    let mut limits = JobLimits::default();
    limits.BasicLimitInformation.LimitFlags =
        JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE | JOB_OBJECT_LIMIT_DIE_ON_UNHANDLED_EXCEPTION;
    let (place, size) = ((&raw const limits).cast(), size_of::<JobLimits>() as u32);
    // SAFETY: null asks for no name and default rights, a handle that is not null is ours to own,
    // and `limits` is the structure of its class.
    unsafe {
        let handle = CreateJobObjectW(ptr::null(), ptr::null());
        if handle.is_null() {
            return Err(io::Error::last_os_error());
        }
        let job = OwnedHandle::from_raw_handle(handle);
        match SetInformationJobObject(handle, JobObjectExtendedLimitInformation, place, size) {
            0 => Err(io::Error::last_os_error()),
            _ => Ok(job),
        }
    }
}

/// The exit status, or how the process crashed.
pub(super) fn exit_code(status: ExitStatus) -> Result<i32, String> {
    let code = status.code().ok_or("crashed")?;
    match CRASHES.iter().find(|(crash, _)| *crash == code as u32) {
        Some((_, name)) => Err(format!("crashed with {name}")),
        None => Ok(code),
    }
}

//! How much memory the machine can spare.

use std::{fs::read_to_string, path::Path, sync::OnceLock};

/// The default memory limit, if the system tells what it has.
pub(crate) fn memory() -> Option<usize> {
    static MEMORY: OnceLock<Option<u64>> = OnceLock::new();
    let bytes = MEMORY.get_or_init(|| {
        let halves = [system::physical(), control_group()].into_iter().flatten().map(|it| it / 2);
        halves.chain(system::address_space().map(share_of_address_space)).min()
    });
    bytes.map(|bytes| usize::try_from(bytes).unwrap_or(usize::MAX))
}

/// Whether the process may take all the address space that it likes.
pub(crate) fn is_unbounded() -> bool {
    system::address_space().is_none()
}

/// Address space also holds the binary, the stack and the allocator's reserves.
fn share_of_address_space(bytes: u64) -> u64 {
    /// The smallest stack, threads and machine code.
    const TO_COME: u64 = 36 << 20;
    const LEAST: u64 = 4 << 20;
    let free = bytes.saturating_sub(mapped().unwrap_or(0) + TO_COME);
    (free / 3).max(LEAST).min(bytes / 4)
}

/// How much address space the process has taken, on Linux.
fn mapped() -> Option<u64> {
    let status = cfg!(target_os = "linux").then(|| read_to_string("/proc/self/status"))?.ok()?;
    let size = status.lines().find_map(|line| line.strip_prefix("VmSize:"))?;
    Some(size.strip_suffix("kB")?.trim().parse::<u64>().ok()? << 10)
}

/// The tightest bound of the process's control group and those above it, in either version.
fn control_group() -> Option<u64> {
    let groups = read_to_string("/proc/self/cgroup").ok()?;
    let (root, group, file) = memory_controller(&groups)?;
    let folders = Path::new(group.trim_start_matches('/')).ancestors();
    let bounds = folders.map(|folder| read_to_string(Path::new(root).join(folder).join(file)));
    bounds.filter_map(|bound| bound.ok()?.trim().parse().ok()).min()
}

/// Where the memory controller is mounted, the process's group in it, and the file of the bound.
fn memory_controller(groups: &str) -> Option<(&str, &str, &str)> {
    let group_of = |controller| {
        let mut entries = groups.lines().filter_map(|line| line.split_once(':')?.1.split_once(':'));
        entries.find(|(names, _)| names.split(',').any(|it| it == controller)).map(|it| it.1)
    };
    match group_of("memory") {
        Some(group) => Some(("/sys/fs/cgroup/memory", group, "memory.limit_in_bytes")),
        None => Some(("/sys/fs/cgroup", group_of("")?, "memory.max")),
    }
}

#[cfg(unix)]
mod system {
    pub(super) fn physical() -> Option<u64> {
        // SAFETY: `sysconf` has no preconditions.
        let query = |name| u64::try_from(unsafe { libc::sysconf(name) }).ok();
        query(libc::_SC_PHYS_PAGES)?.checked_mul(query(libc::_SC_PAGESIZE)?)
    }

    pub(super) fn address_space() -> Option<u64> {
        let mut limit = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: 0 };
        // SAFETY: the pointer is to a live `rlimit`, which a failure leaves as it is.
        unsafe { libc::getrlimit(libc::RLIMIT_AS, &raw mut limit) };
        (limit.rlim_cur != libc::RLIM_INFINITY).then_some(limit.rlim_cur as _)
    }
}

#[cfg(windows)]
mod system {
    use windows_sys::Win32::System::SystemInformation::{GlobalMemoryStatusEx, MEMORYSTATUSEX};

    fn status() -> Option<MEMORYSTATUSEX> {
        let length = size_of::<MEMORYSTATUSEX>() as u32;
        let mut status = MEMORYSTATUSEX { dwLength: length, ..Default::default() };
        // SAFETY: the pointer is to a live record, which states its length.
        (unsafe { GlobalMemoryStatusEx(&mut status) } != 0).then_some(status)
    }

    pub(super) fn physical() -> Option<u64> {
        status().map(|status| status.ullTotalPhys)
    }

    pub(super) fn address_space() -> Option<u64> {
        status().map(|status| status.ullTotalVirtual)
    }
}

#[cfg(not(any(unix, windows)))]
mod system {
    pub(super) fn physical() -> Option<u64> {
        None
    }

    pub(super) fn address_space() -> Option<u64> {
        None
    }
}

#[cfg(test)]
mod tests {
    use super::memory_controller;

    #[test]
    fn the_group_is_found_in_both_versions() {
        let second = ("/sys/fs/cgroup", "/user/a", "memory.max");
        assert_eq!(memory_controller("0::/user/a\n"), Some(second));
        let first = ("/sys/fs/cgroup/memory", "/b", "memory.limit_in_bytes");
        assert_eq!(memory_controller("5:cpu:/a\n4:blkio,memory:/b\n0::/c\n"), Some(first));
        assert_eq!(memory_controller("5:cpu:/a\n"), None);
    }
}

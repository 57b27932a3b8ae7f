//! The system's table of processes, where it has `/proc`.

use libc::pid_t;
use std::fs;

#[derive(Debug, PartialEq, Eq)]
pub(super) struct Process {
    pub(super) id: pid_t,
    pub(super) parent: pid_t,
    pub(super) group: pid_t,
    pub(super) resident_pages: usize,
}

pub(super) fn processes() -> impl Iterator<Item = Process> {
    let entries = fs::read_dir("/proc").into_iter().flatten().flatten();
    let numbered =
        entries.filter(|it| it.file_name().as_encoded_bytes().iter().all(u8::is_ascii_digit));
    numbered
        .filter_map(|it| parse(&String::from_utf8_lossy(&fs::read(it.path().join("stat")).ok()?)))
}

fn parse(stat: &str) -> Option<Process> {
    // The name between the parentheses may hold anything.
    let (id, rest) = (stat.split_once(' ')?.0, stat.rsplit_once(") ")?.1);
    let field = |number: usize| rest.split(' ').nth(number - 3);
    Some(Process {
        id: id.parse().ok()?,
        parent: field(4)?.parse().ok()?,
        group: field(5)?.parse().ok()?,
        resident_pages: field(24)?.parse().ok()?,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_cannot_pass_for_fields() {
        let stat = format!("7 (a) S 1 (b) R 5 6 {}300 0", "0 ".repeat(18));
        assert_eq!(parse(&stat), Some(Process { id: 7, parent: 5, group: 6, resident_pages: 300 }));
    }
}

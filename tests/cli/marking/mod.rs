//! `poliz test` as a student and a teacher use it: course suites, fair comparison, a class's marks.

mod comparison;
mod interpreters;
mod manual;
mod reports;
mod suites;

use crate::sandbox::{Folder, Ran};
use std::os::unix::fs::PermissionsExt;

impl Folder {
    /// Adds a shell script that can be run by its name.
    fn with_script(self, name: &str, body: &str) -> Folder {
        let folder = self.with(name, format!("#!/bin/sh\n{body}\n"));
        std::fs::set_permissions(folder.path(name), PermissionsExt::from_mode(0o755)).unwrap();
        folder
    }
}

impl Ran {
    #[track_caller]
    fn has_full_marks(&self) {
        let is_full = self.status == 0 && self.out.ends_with(" passed, 0 failed\n");
        assert!(is_full && self.err.is_empty(), "{}{}", self.out, self.err);
    }
}

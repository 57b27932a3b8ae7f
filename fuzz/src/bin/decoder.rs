#![no_main]

use poliz_frontend::{decode, normalise};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let names = [None, Some("utf-8"), Some("utf-16le"), Some("windows-1250"), Some("koi8-r")];
    for name in names {
        match decode(bytes, name) {
            Ok(text) => assert!(!normalise(&text).contains('\r')),
            Err(error) => assert!(!error.to_string().is_empty()),
        }
    }
});

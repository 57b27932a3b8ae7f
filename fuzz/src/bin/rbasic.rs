#![no_main]

use poliz_frontend::Language;

libfuzzer_sys::fuzz_target!(|text: &str| {
    poliz_fuzz::compile(Language::RBasic, text);
    poliz_fuzz::compile(Language::R, text);
});

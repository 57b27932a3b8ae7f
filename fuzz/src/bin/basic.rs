#![no_main]

use poliz_frontend::Language;

libfuzzer_sys::fuzz_target!(|text: &str| {
    poliz_fuzz::compile(Language::Basic, text);
    poliz_fuzz::compile(Language::ClassicBasic, text);
});

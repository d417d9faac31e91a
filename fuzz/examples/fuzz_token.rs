//! Fuzzes the parser of token requests.
#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| twlogin::fuzz::token(input));

//! Fuzzes the parser of authorization requests.
#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| twlogin::fuzz::authorization(input));

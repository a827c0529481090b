//! Any bytes are words of one length, or are refused.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(code) = rd_input::bits::parse("c".as_ref(), bytes, 24) {
        assert!((1..=24).contains(&code.length) && !code.words.is_empty());
        assert!(code.words.iter().all(|word| word >> code.length == 0));
    }
});

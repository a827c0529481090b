//! A formula is refused at a place in its text, or else its value is a finite number or nothing.

#![no_main]

use rd_plot::Formula;

libfuzzer_sys::fuzz_target!(|text: &str| {
    match Formula::parse(text) {
        Err(error) => assert!(text.get(error.span()).is_some()),
        Ok(formula) => {
            let names: Vec<String> = formula.names().map(String::from).collect();
            assert!(formula.check_names(&names).is_ok());
            if let Err(error) = formula.check_names(&[]) {
                assert_eq!(text.get(error.span()), names.first().map(String::as_str));
            }
            for value in [0.0, 0.3, -1.0, 1e300] {
                assert!(formula.evaluate(|_| value).is_none_or(f64::is_finite));
            }
        }
    }
});

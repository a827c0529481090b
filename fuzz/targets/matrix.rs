//! Any bytes are a whole matrix, with a row for each symbol, or are refused.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for pmf in [&[1.0][..], &[0.5, 0.5], &[0.5, 0.3, 0.2]] {
        let Ok(matrix) = rd_input::matrix::parse("d".as_ref(), bytes, pmf) else { continue };
        let width = matrix.rows[0].len();
        assert!(matrix.rows.len() == pmf.len() && matrix.rows.iter().all(|row| row.len() == width));
        assert!(matrix.rows.iter().all(|row| row.iter().any(|cost| cost.is_finite())));
        assert!(matrix.rows.iter().flatten().all(|&cost| cost >= -rd_input::LARGEST));
        assert!(matrix.row_labels.is_none_or(|labels| labels.len() == pmf.len()));
        assert!(matrix.column_labels.is_none_or(|labels| labels.len() == width));
    }
});

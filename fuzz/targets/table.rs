//! Any bytes are a data file or are refused, under any options.

#![no_main]

use rd_input::data::{Column, DataFile, Options};
use rd_input::{DecimalMark, LARGEST, Separator};

fn read(bytes: &[u8], options: Options) -> Result<(), String> {
    let file = DataFile::parse("d".as_ref(), bytes, options)?;
    let named = file.names().last().and_then(|name| file.find(&Column::Named(name.into())).ok());
    let (columns, _) = file.default_columns(2, &[])?;
    let rows = file.read(&columns, named.as_slice())?;
    let length = rows.numbers[0].len();
    assert!(length > 0 && rows.numbers[1].len() == length);
    assert!(rows.texts.iter().all(|texts| texts.len() == length));
    assert!(rows.numbers.iter().flatten().all(|x| x.is_nan() || x.abs() <= LARGEST));
    assert!(rows.breaks.is_sorted() && rows.breaks.iter().all(|&row| row < length));
    assert!(!file.place(&rows, length - 1, columns[1]).is_empty() && !rows.account().is_empty());
    Ok(())
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // The length chooses the options, so that a seed is a plain file.
    let choice = bytes.len();
    let options = Options {
        separator: Separator::NAMES.get(choice % 7).and_then(|name| Separator::named(name)),
        decimal: [DecimalMark::Point, DecimalMark::Comma].get(choice % 3).copied(),
        header_row: Some(choice % 5).filter(|&line| line < 4),
    };
    for options in [Options::default(), options] {
        assert!(read(bytes, options).err().is_none_or(|error| error.starts_with('d')));
    }
});

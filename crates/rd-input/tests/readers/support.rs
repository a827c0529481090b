use rd_input::data::{Column, DataFile, Options};

/// What a series makes of a file.
#[derive(Debug)]
pub(crate) struct Series {
    pub(crate) points: Vec<(f64, f64)>,
    pub(crate) names: [String; 2],
    pub(crate) breaks: Vec<usize>,
    pub(crate) warnings: String,
}

pub(crate) fn open(bytes: impl AsRef<[u8]>, options: Options) -> Result<DataFile, String> {
    DataFile::parse("d.csv".as_ref(), bytes.as_ref(), options)
}

/// Reads the named columns, and then default ones up to two.
pub(crate) fn series(file: &DataFile, names: &[&str]) -> Result<Series, String> {
    let find = |&name: &&str| file.find(&Column::Named(name.into())).map_err(|error| error.0);
    let mut columns: Vec<usize> = names.iter().map(find).collect::<Result<_, _>>()?;
    let (defaults, doubts) = file.default_columns(2 - names.len(), &columns)?;
    columns.extend(defaults);
    let rows = file.read(&columns, &[])?;
    Ok(Series {
        points: rows.numbers[0].iter().copied().zip(rows.numbers[1].iter().copied()).collect(),
        names: [0, 1].map(|at| file.name_of(columns[at]).into()),
        breaks: rows.breaks,
        warnings: [doubts, rows.warnings].concat().join("\n"),
    })
}

pub(crate) fn read(text: &str, names: &[&str]) -> Result<Series, String> {
    series(&open(text, Options::default())?, names)
}

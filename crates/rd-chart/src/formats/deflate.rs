//! Compresses the streams of a PDF.

use std::cell::RefCell;
use std::io::Write;

use flate2::Compression;
use flate2::write::ZlibEncoder;

use crate::Error;

pub(super) fn deflate(bytes: &[u8]) -> Result<Vec<u8>, Error> {
    thread_local! {
        /// Most streams are so short that making a compressor takes longer than using it.
        static ENCODER: RefCell<ZlibEncoder<Vec<u8>>> =
            RefCell::new(ZlibEncoder::new(Vec::new(), Compression::new(2)));
    }
    ENCODER
        .with_borrow_mut(|encoder| {
            encoder.write_all(bytes).and_then(|()| encoder.reset(Vec::new()))
        })
        .map_err(Error::drawing)
}

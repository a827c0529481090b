//! Compresses a PNG's rows (RFC 1950 and 1951) by runs of equal pixels alone.
//!
//! Once each row is taken from the one above, a chart is nearly all such runs. A general
//! compressor finds little else, and spends most of a build looking.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Literal bytes, the end of the block, and the classes of length.
const SYMBOLS: usize = 286;
const END: usize = 256;
/// Marks a match that reaches back a pixel.
const FAR: u16 = 1 << 10;
/// More than any token.
const TOKENS: usize = 2 * FAR as usize;
const SHORTEST_MATCH: usize = 3;
const LONGEST_MATCH: usize = 258;
const LONGEST_CODE: u8 = 15;
const ADLER_MODULUS: u64 = 65_521;

/// A zlib stream of one block, whose every match reaches back one byte or one pixel.
pub(super) struct Runs {
    /// 3 or 4.
    pixel_bytes: usize,
    /// A byte as itself, and a match as `END` plus its length, perhaps with `FAR`.
    tokens: Vec<u16>,
    /// The two sums of the Adler-32 checksum.
    sums: [u64; 2],
}

impl Runs {
    pub(super) fn new(pixel_bytes: usize) -> Self {
        Self { pixel_bytes, tokens: Vec::new(), sums: [1, 0] }
    }

    pub(super) fn byte(&mut self, byte: u8) {
        self.tokens.push(byte.into());
        self.add_to_sums([byte], 1);
    }

    /// The first bytes of `pixel`, at least once.
    pub(super) fn pixels(&mut self, pixel: [u8; 4], count: usize) {
        // With a constant length, the loops over a pixel's bytes are unrolled.
        match self.pixel_bytes {
            3 => self.run([pixel[0], pixel[1], pixel[2]], count),
            _ => self.run(pixel, count),
        }
    }

    fn run<const N: usize>(&mut self, pixel: [u8; N], count: usize) {
        self.add_to_sums(pixel, count as u64);
        let is_one_byte = count > 1 && pixel.iter().all(|&byte| byte == pixel[0]);
        let (mut rest, reach) = if is_one_byte {
            self.tokens.push(pixel[0].into());
            (count * N - 1, 0)
        } else {
            self.tokens.extend_from_slice(&pixel.map(u16::from));
            ((count - 1) * N, FAR)
        };
        while rest > 0 {
            // What is left over must be long enough for a match.
            let length =
                if rest <= LONGEST_MATCH { rest } else { LONGEST_MATCH.min(rest - SHORTEST_MATCH) };
            self.tokens.push((END + length) as u16 | reach);
            rest -= length;
        }
    }

    /// The first sum adds up the bytes, and the second the first's values. A run needs no loop.
    fn add_to_sums<const N: usize>(&mut self, bytes: [u8; N], count: u64) {
        let (total, weighted) = bytes.iter().fold((0, 0), |(total, weighted), &byte| {
            (total + u64::from(byte), weighted + total + u64::from(byte))
        });
        let ([first, second], length) = (self.sums, N as u64);
        let earlier_copies = (count * (count - 1) / 2 % ADLER_MODULUS) * total * length;
        self.sums =
            [first + count * total, second + count * (length * first + weighted) + earlier_copies]
                .map(|sum| sum % ADLER_MODULUS);
    }

    pub(super) fn finish(self) -> Vec<u8> {
        let (mut uses, mut counts) = ([0; TOKENS], [0; SYMBOLS]);
        self.tokens.iter().for_each(|&token| uses[usize::from(token)] += 1);
        let used = || (0..TOKENS).filter(|&token| uses[token] > 0);
        used().for_each(|token| counts[symbol(token as u16).0] += uses[token]);
        counts[END] = 1;
        let lengths = code_lengths(counts);
        let codes = codes(&lengths);

        // The header of zlib; then the last block, with codes of its own: all the symbols, four
        // distances, and 19 lengths for the code in which the codes' lengths are written.
        let mut out = Bits { bytes: vec![0x78, 0x01], pending: 0, count: 0 };
        for (value, bits) in [(1, 1), (2, 2), (SYMBOLS as u32 - 257, 5), (4 - 1, 5), (19 - 4, 4)] {
            out.write(value, bits);
        }
        // That code has no repeats, which come first, and four bits for each length.
        (0..19).for_each(|index| out.write(if index < 3 { 0 } else { 4 }, 3));
        // The two distances have one bit each.
        let distances = [1, 2, 3, 4].map(|bytes| u8::from(bytes == 1 || bytes == self.pixel_bytes));
        for length in lengths.into_iter().chain(distances) {
            out.write(reversed(length.into(), 4), 4);
        }
        let mut spellings = [(0, 0); TOKENS];
        for token in used() {
            let (symbol, extra, extra_bits) = symbol(token as u16);
            let (code, bits) =
                (codes[symbol] | extra << lengths[symbol], lengths[symbol] + extra_bits);
            let distance = u32::from(token as u16 & FAR != 0);
            spellings[token] = (code | distance << bits, bits + u8::from(symbol > END));
        }
        for (code, bits) in self.tokens.iter().map(|&token| spellings[usize::from(token)]) {
            out.write(code, bits);
        }
        out.write(codes[END], lengths[END]);
        out.bytes.extend(&out.pending.to_le_bytes()[..out.count.div_ceil(8).into()]);
        out.bytes.extend(((self.sums[1] << 16 | self.sums[0]) as u32).to_be_bytes());
        out.bytes
    }
}

/// A token's symbol, and the bits that follow it with their number.
fn symbol(token: u16) -> (usize, u32, u8) {
    match usize::from(token & !FAR).checked_sub(END) {
        None => (token.into(), 0, 0),
        Some(LONGEST_MATCH) => (SYMBOLS - 1, 0, 0),
        // After the first eight lengths, each four symbols take one more bit.
        Some(length) => {
            let excess = (length - SHORTEST_MATCH) as u32;
            let bits = (excess | 4).ilog2() - 2;
            (
                END + 1 + (4 * bits + (excess >> bits)) as usize,
                excess & ((1 << bits) - 1),
                bits as u8,
            )
        }
    }
}

/// Huffman's. If a code comes out too long, the counts are evened out until none does.
fn code_lengths(mut counts: [u64; SYMBOLS]) -> [u8; SYMBOLS] {
    loop {
        let used = (0..SYMBOLS).filter(|&symbol| counts[symbol] > 0);
        let mut trees: BinaryHeap<_> =
            used.map(|symbol| Reverse((counts[symbol], vec![symbol]))).collect();
        let mut lengths = [0; SYMBOLS];
        while let (Some(Reverse(a)), Some(Reverse(b))) = (trees.pop(), trees.pop()) {
            let leaves = [a.1, b.1].concat();
            leaves.iter().for_each(|&leaf| lengths[leaf] += 1);
            trees.push(Reverse((a.0 + b.0, leaves)));
        }
        if lengths.iter().all(|&length| length <= LONGEST_CODE) {
            return lengths;
        }
        counts = counts.map(|count| count.div_ceil(2));
    }
}

/// The canonical codes of these lengths, ready to be written.
fn codes(lengths: &[u8; SYMBOLS]) -> [u32; SYMBOLS] {
    let (mut codes, mut next) = ([0; SYMBOLS], 0);
    for length in 1..=LONGEST_CODE {
        for symbol in (0..SYMBOLS).filter(|&symbol| lengths[symbol] == length) {
            codes[symbol] = reversed(next, length);
            next += 1;
        }
        next *= 2;
    }
    codes
}

/// A code is written from its highest bit, and everything else from its lowest.
fn reversed(code: u32, bits: u8) -> u32 {
    code.reverse_bits() >> (32 - bits)
}

struct Bits {
    bytes: Vec<u8>,
    pending: u64,
    count: u8,
}

impl Bits {
    fn write(&mut self, value: u32, bits: u8) {
        self.pending |= u64::from(value) << self.count;
        self.count += bits;
        if self.count >= 32 {
            self.bytes.extend_from_slice(&(self.pending as u32).to_le_bytes());
            self.pending >>= 32;
            self.count -= 32;
        }
    }
}

#[cfg(test)]
mod tests {
    use std::io::Read;

    use super::*;

    #[test]
    fn zlib_reads_back_runs_of_every_length_and_the_most_uneven_counts() {
        let mut rng = fastrand::Rng::with_seed(5);
        let lengths = (1..400).chain([96_000]).map(|count| (rng.u32(..).to_le_bytes(), count));
        // Counts that double would make a code of 18 bits.
        let uneven = (0..18).flat_map(|level| vec![([level; 4], 1); 1 << level]);
        for runs in [lengths.collect::<Vec<_>>(), uneven.collect()] {
            for pixel_bytes in [3, 4] {
                let (mut stream, mut plain) = (Runs::new(pixel_bytes), vec![2]);
                stream.byte(2);
                for &(pixel, count) in &runs {
                    stream.pixels(pixel, count);
                    plain.extend(pixel[..pixel_bytes].repeat(count));
                }
                let mut read = Vec::new();
                flate2::read::ZlibDecoder::new(&stream.finish()[..])
                    .read_to_end(&mut read)
                    .unwrap();
                assert!(read == plain);
            }
        }
    }
}

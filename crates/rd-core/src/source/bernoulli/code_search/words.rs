//! Tables over all 2ⁿ words of a block. A word is its own index.

/// The distance of a word from a code that has no words.
pub(super) const FAR: u8 = 100;

/// Each word's distance from its nearest codeword.
pub(crate) fn distances(n: usize, codewords: impl IntoIterator<Item = usize>) -> Vec<u8> {
    let mut table = vec![FAR; 1 << n];
    codewords.into_iter().for_each(|codeword| table[codeword] = 0);
    // After the pass for a bit, the nearest codeword may differ in that bit or an earlier one.
    for_each_edge(&mut table, |a, b| (a.min(b + 1), b.min(a + 1)));
    table
}

/// The Walsh-Hadamard transform, which turns a sum over a ball into a product. Done twice, it
/// multiplies by 2ⁿ.
pub(super) fn transform(table: &mut [f64]) {
    for_each_edge(table, |a, b| (a + b, a - b));
}

/// Replaces the entries of each two words that differ in one bit, taking the bits in turn.
fn for_each_edge<T: Copy>(table: &mut [T], replace: impl Fn(T, T) -> (T, T)) {
    for bit in 0..table.len().ilog2() {
        for pairs in table.chunks_exact_mut(2 << bit) {
            let (without, with) = pairs.split_at_mut(1 << bit);
            without.iter_mut().zip(with).for_each(|(a, b)| (*a, *b) = replace(*a, *b));
        }
    }
}

/// The mass of one word of each weight.
pub(crate) fn masses(n: usize, [zero, one]: [f64; 2]) -> Vec<f64> {
    // Plain products round alike on every machine, as a search must; `powi` need not.
    (0..=n).map(|k| (0..n).map(|bit| if bit < k { one } else { zero }).product()).collect()
}

/// All sums of `rows`, modulo 2, each once.
pub(crate) fn span(rows: &[usize]) -> Vec<usize> {
    let mut words = vec![0];
    for &row in rows {
        if !words.contains(&row) {
            words.extend(words.clone().into_iter().map(|word| word ^ row));
        }
    }
    words
}

/// The sum of `values` over so many words of each weight.
pub(crate) fn total(counts: &[u32], values: &[f64]) -> f64 {
    counts.iter().zip(values).map(|(&count, value)| f64::from(count) * value).sum()
}

/// The `count` words with the fewest ones.
pub(super) fn lightest(n: usize, count: usize) -> Vec<usize> {
    let mut words: Vec<usize> = (0..1 << n).collect();
    words.sort_by_key(|word| word.count_ones());
    words.truncate(count);
    words
}
